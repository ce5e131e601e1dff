/**
 * The environment variable that `chisel serve` sets to a folder, to have Astro write a bundle there
 * instead of a site.
 */
export const COMPILE_VARIABLE = 'CHISEL_INTERNAL_COMPILE';
