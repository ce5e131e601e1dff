import { dateI18n, getSettings } from '@wordpress/date';

/** Formats a time as WordPress's screens do, in the site's time zone. */
export function formatTime(time: string): string {
	return dateI18n(getSettings().formats.datetimeAbbreviated, time);
}
