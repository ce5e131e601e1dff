import { __ } from '@wordpress/i18n';

/**
 * Gives the message of a failed `apiFetch`, which rejects with WordPress's error body and not with
 * an Error.
 */
export function errorMessage(error: unknown): string {
	const message = (error as { message?: unknown } | null)?.message;

	return typeof message === 'string' && message
		? message
		: __('WordPress did not answer. Try again.', 'chisel');
}
