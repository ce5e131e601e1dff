// Notices when a project's code reads something that Chisel cannot follow, such as another service's API.

import { channel, subscribe, unsubscribe } from 'node:diagnostics_channel';

const CACHED = 'chisel-wp:cached';
const CHANNELS = [
	CACHED,
	'undici:request:create',
	'http.client.request.start',
	'net.client.socket',
];

/** Says that a value was asked of `cached()`, which may need no request. */
export function noteCachedRead(): void {
	channel(CACHED).publish(undefined);
}

/** Starts to watch this thread. The result ends that, and tells whether there was any such read. */
export function watchOutsideReads(): () => boolean {
	let hasRead = false;
	const note = (): void => void (hasRead = true);

	CHANNELS.forEach((name) => subscribe(name, note));

	return () => {
		CHANNELS.forEach((name) => unsubscribe(name, note));

		return hasRead;
	};
}
