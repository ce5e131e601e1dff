import { replaceElement } from 'domutils';
import { create, withName } from '../dom.ts';
import type { Fallbacks } from './fallback.ts';

/** The fallback for the player of Seriously Simple Podcasting, whose buttons need its script. */
export const PODCAST: Fallbacks = {
	'castos-player': (element) => {
		const src = withName(element, 'source')[0]?.attribs.src;

		if (src) {
			const attributes = { controls: '', preload: 'none', style: 'display:block;width:100%', src };

			replaceElement(element, create('audio', attributes, []));
		}
	},
};
