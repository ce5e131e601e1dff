import { isDiskFull } from '../engine/disk-errors.ts';
import { messageOf } from '../log.ts';
import { WipeError } from '../store/wipe.ts';
import { isSiteClosed, WordPressError } from '../wordpress/wordpress.ts';

/**
 * Thrown when a run fails for a known reason. The message is public and meant for editors; the
 * details in `cause` are for the log.
 */
export class RunFailure extends Error {}

/** The error of a file of the site that the disk has refused. */
export class DiskFailure extends RunFailure {
	readonly step: 'written' | 'put in place' | 'removed';

	constructor(path: string, step: DiskFailure['step'], cause: unknown) {
		super(
			`The file ${path} could not be ${step}${isDiskFull(cause) ? ': the disk is full' : ''}.`,
			{ cause },
		);
		this.step = step;
	}
}

/** Gives an error that says why a run failed, in words that are safe in the public manifest. */
export function publicFailure(error: unknown): Error {
	if (isDiskFull(error)) {
		return new Error('The site’s disk is full, so it cannot be updated. Make room on its server.');
	}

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
