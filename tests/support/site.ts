export { createSite } from '../../tools/site.ts';
export type { Site, SiteOptions } from '../../tools/site.ts';
