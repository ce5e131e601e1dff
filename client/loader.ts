export { chiselLoader, type LoaderOptions } from './astro/loader.ts';
