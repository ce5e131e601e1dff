/**
 * Tells whether a message already contains an error. Durations are ignored, because two reports of
 * one fault differ in how long the attempt took.
 */
export function mentions(message: string | null | undefined, error: string): boolean {
	const withoutTimes = (text: string): string => text.replace(/\d+ (ms|milliseconds)/g, '');

	return error !== '' && withoutTimes(message ?? '').includes(withoutTimes(error));
}
