// Reads what podcast and event plugins keep in an item's `fields` and `enclosure`.

import { escapeAttribute } from 'entities';
import type { Item } from '../wordpress/schema.ts';
import type { EventTimes } from './content.ts';

const DATE_TIME = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;

/** Matches a player that works, or that a fallback will make work. */
const PLAYER = /<(?:audio|video)\b[^>]*\scontrols\b|class="castos-player\b/i;

/** Gives the times of an event of The Events Calendar. */
export function eventOf({ fields }: Item): EventTimes | undefined {
	const time = (value: unknown): string | undefined =>
		typeof value === 'string' && DATE_TIME.test(value) && !Number.isNaN(Date.parse(value))
			? value
			: undefined;
	const start = time(fields._EventStartDate);
	const end = time(fields._EventEndDate) ?? '';
	const isAllDay = ['yes', '1', 'true'].includes(String(fields._EventAllDay));

	return start ? { start, end: end > start ? end : start, isAllDay } : undefined;
}

/**
 * Gives an item's content, after a player for its episode. Podcast plugins add their player with a
 * script, or only to WordPress's own page.
 */
export function withPlayer({ content, enclosure, fields, hidesText }: Item): string {
	const { audio_file: file } = fields;
	const url = enclosure?.url ?? (typeof file === 'string' && !hidesText ? file : '');
	const kind = /^(?:audio|video)/.exec(enclosure?.type ?? 'audio')?.[0];

	if (!kind || !/^https?:\/\//i.test(url) || PLAYER.test(content)) {
		return content;
	}

	const attributes = `controls preload="none" style="width:100%" src="${escapeAttribute(url)}"`;

	return `<figure class="wp-block-${kind}"><${kind} ${attributes}></${kind}></figure>${content}`;
}
