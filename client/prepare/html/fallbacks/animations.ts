import type { Element } from 'domhandler';
import { removeAttributes, removeClasses } from '../dom.ts';
import type { Fallbacks } from './fallback.ts';

/** The fallbacks for libraries that hide an element by class until it scrolls into view. */
export const ANIMATIONS: Fallbacks = {
	wow: (element) => removeClasses(element, /^wow$/),
};

/** Shows an element that the AOS or Sal library would hide until it scrolls into view. */
export function skipAnimation(element: Element): void {
	removeAttributes(element, 'data-aos', 'data-sal');
}
