import { messageOf } from '../log.ts';
import { WordPressError } from '../wordpress/wordpress.ts';

/** A failed run. Its message is for editors and is public; the details, in `cause`, are for the log. */
export class RunFailure extends Error {}

export function publicReason(error: unknown): string {
	if (error instanceof RunFailure) {
		return error.message;
	}

	if (error instanceof WordPressError) {
		return 'The site could not read from WordPress. Its log has the details.';
	}

	return 'The site could not be updated. Its log has the details.';
}

export function details(error: unknown): string {
	if (error instanceof RunFailure && error.cause) {
		return `${error.message}\n${messageOf(error.cause)}`;
	}

	return messageOf(error);
}
