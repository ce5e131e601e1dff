/** What `Editor\Scripts` hands to each entry. An entry declares its own key. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
interface ChiselData {}

interface Window {
	chisel: ChiselData;
}

declare module '*.scss';
