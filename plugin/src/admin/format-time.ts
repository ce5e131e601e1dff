import { dateI18n, getSettings } from '@wordpress/date';

/** A moment as the site's own screens write it, in its time zone. */
export function formatTime(time: string): string {
	return dateI18n(getSettings().formats.datetimeAbbreviated, time);
}
