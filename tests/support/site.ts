export { createSite } from '../../tools/site.ts';
export type { Site, SiteOptions } from '../../tools/site.ts';

/** Astro's adapter for Node, for `createSite({ packages })`. */
export const NODE_ADAPTER = { '@astrojs/node': '11.1.13' };
