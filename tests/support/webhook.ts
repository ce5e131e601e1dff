import { randomUUID } from 'node:crypto';
import { Webhook } from 'standardwebhooks';

export const SECRET = `whsec_${Buffer.from('a secret of thirty-two bytes, ok').toString('base64')}`;

/** A request as the plugin would send it to `/api/rebuild`. */
export function webhook({
	type = 'content.changed',
	secret = SECRET,
	at = new Date(),
	data = {},
} = {}) {
	const id = randomUUID();
	const body = JSON.stringify({ type, data });
	const headers = {
		'webhook-id': id,
		'webhook-timestamp': String(Math.floor(at.getTime() / 1000)),
		'webhook-signature': new Webhook(secret).sign(id, at, body),
	};

	return { method: 'POST', headers, body };
}
