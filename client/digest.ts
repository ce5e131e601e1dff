import { hash } from 'node:crypto';

/** Hashes content to a short string that is safe in file names and URLs. */
export function digest(content: string | Uint8Array): string {
	return hash('sha256', content, 'buffer').toString('hex', 0, 10);
}
