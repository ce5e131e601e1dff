import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The checkout. */
export const root = resolve(import.meta.dirname, '..');

/** TypeScript 7, from the checkout. ESLint and `astro check` need version 5, whose `tsc` is six times slower. */
export const TSC = 'node_modules/@typescript/native/bin/tsc';

/** Downloads and installed copies of WordPress, shared by all of this user's checkouts. */
export const cacheDir = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'chisel');
