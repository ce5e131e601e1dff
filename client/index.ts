export { chisel as default } from './astro/integration.ts';
export type { ChiselOptions } from './astro/project.ts';
export type { Item, Site } from './wordpress/schema.ts';
