/** The data that the plugin's PHP prints for the scripts. Each script declares its key. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
interface ChiselData {}

interface Window {
	chisel: ChiselData;
}

declare module '*.scss';
