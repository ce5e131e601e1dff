import type { Element } from 'domhandler';
import type { Words } from '../../../words/words.ts';
import type { Links } from '../../links/links.ts';

/** Maps a class to the function that replaces markup which needs WordPress's scripts or PHP. */
export type Fallbacks = Record<string, (element: Element, links: Links, words: Words) => void>;

/** The start of the classes that fallbacks add, and that their stylesheet selects. */
export const FALLBACK_CLASS = 'chisel-static-';
