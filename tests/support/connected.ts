import { freePort } from '../../tools/ports.ts';
import { createSite } from './site.ts';
import { SECRET } from './webhook.ts';
import { startWordPress } from './wordpress.ts';

/** Starts a WordPress without WP-Cron, and makes a site that gets its webhooks once it is served. */
export async function startConnected(files: Record<string, string>) {
	const port = await freePort();
	const wp = await startWordPress({
		constants: {
			DISABLE_WP_CRON: true,
			CHISEL_SECRET: SECRET,
			CHISEL_WEBHOOK_URL: `http://127.0.0.1:${port}/api/rebuild`,
		},
	});

	return { wp, site: await createSite({ wp, port, env: { CHISEL_SECRET: SECRET }, files }) };
}
