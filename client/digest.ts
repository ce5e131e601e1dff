import { hash } from 'node:crypto';

/** A short fingerprint of content, safe in file names and URLs. */
export function digest(content: string | Uint8Array): string {
	return hash('sha256', content).slice(0, 20);
}
