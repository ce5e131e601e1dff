import { createHmac } from 'node:crypto';

/** Signs a text, to prove to WordPress that the caller has the secret. */
export function sign(secret: string, text: string): string {
	return createHmac('sha256', secret).update(text).digest('hex');
}

/** Signs a text together with the time, so that the signature is good for five minutes only. */
export function signNow(secret: string, text: string): string {
	const time = Math.floor(Date.now() / 1000);

	return `${time}.${sign(secret, `${text}.${time}`)}`;
}
