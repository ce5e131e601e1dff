import { messageOf } from '../log.ts';
import { isSiteClosed, WordPressError } from '../wordpress/wordpress.ts';

/**
 * Thrown when a run fails for a known reason. The message is public and meant for editors; the
 * details in `cause` are for the log.
 */
export class RunFailure extends Error {}

/** Says why a run failed, in words that are safe in the public manifest. */
export function publicReason(error: unknown): string {
	if (error instanceof RunFailure) {
		return error.message;
	}

	if (isSiteClosed(error)) {
		return 'WordPress turns all visitors away. An administrator must answer on the Chisel screen.';
	}

	if (error instanceof WordPressError) {
		return 'The site could not read from WordPress. Its log has the details.';
	}

	return 'The site could not be updated. Its log has the details.';
}

/** Says why a run failed, in full, for the log. */
export function details(error: unknown): string {
	if (error instanceof RunFailure && error.cause) {
		return `${error.message}\n${messageOf(error.cause)}`;
	}

	return messageOf(error);
}
