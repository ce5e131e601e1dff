export { chisel as default } from './astro/integration.ts';
export type { ChiselOptions } from './engine/options.ts';
export type { Item, Site } from './wordpress/schema.ts';
