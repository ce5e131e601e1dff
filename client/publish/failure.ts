import { messageOf } from '../log.ts';
import { WipeError } from '../store/wipe.ts';
import { isSiteClosed, WordPressError } from '../wordpress/wordpress.ts';

/**
 * Thrown when a run fails for a known reason. The message is public and meant for editors; the
 * details in `cause` are for the log.
 */
export class RunFailure extends Error {}

/** Gives an error that says why a run failed, in words that are safe in the public manifest. */
export function publicFailure(error: unknown): Error {
	if (error instanceof RunFailure || error instanceof WipeError) {
		return error;
	}

	if (isSiteClosed(error)) {
		return new Error(
			'WordPress turns all visitors away. An administrator must answer on the Chisel screen.',
		);
	}

	if (error instanceof WordPressError) {
		return new Error('The site could not read from WordPress. Its log has the details.');
	}

	return new Error('The site could not be updated. Its log has the details.');
}

/** Says why a run failed, in full, for the log. */
export function details(error: unknown): string {
	if (error instanceof RunFailure && error.cause) {
		return `${error.message}\n${messageOf(error.cause)}`;
	}

	return messageOf(error);
}
