import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../client/log.ts';
import { cached } from '../cache.ts';
import { unzip } from '../zip.ts';
import { chosenCore, coreVersion, npmCore } from './core.ts';

const VERSION_CHECK = 'https://api.wordpress.org/core/version-check/1.7/';

const versionCheck = z.object({
	offers: z.tuple(
		[z.object({ version: z.string().regex(/^[\w.-]+$/), download: z.url() })],
		z.unknown(),
	),
});

async function download(url: string, seconds: number): Promise<Buffer> {
	const response = await fetch(url, { signal: AbortSignal.timeout(seconds * 1000) });
	const body = Buffer.from(await response.arrayBuffer());

	if (!response.ok) throw new Error(`${url} answered ${response.status}`);

	return body;
}

/** Gives the folder of WordPress's current release. Each version is downloaded once. */
async function currentRelease(api: string): Promise<string> {
	const reply = versionCheck.safeParse(JSON.parse(String(await download(api, 15))));
	if (!reply.success) throw new Error(`${api} named no release`);

	const [offer] = reply.data.offers;

	const dir = await cached(`wordpress-${offer.version}`, async (draft) => {
		unzip(await download(offer.download, 300), draft);

		// This throws unless the download is WordPress, so that nothing else is cached under this name.
		coreVersion(join(draft, 'wordpress'));
	});

	return join(dir, 'wordpress');
}

/**
 * Picks the WordPress for `npm start`. Gives its folder, and a line that says which version it is.
 */
export async function pickCore(
	offline: boolean,
	api = VERSION_CHECK,
): Promise<{ dir: string; notice: string }> {
	const picked = (dir: string, origin: string): { dir: string; notice: string } => ({
		dir,
		notice: `Using WordPress ${coreVersion(dir)} ${origin}.`,
	});

	const chosen = chosenCore();
	if (chosen) return picked(chosen, 'from CHISEL_WP_DIR');
	if (offline) return picked(await npmCore(), 'from npm, because of --offline');

	try {
		return picked(await currentRelease(api), 'from wordpress.org');
	} catch (error) {
		const reason = messageOf(error).replace(/\s+/g, ' ');

		return picked(
			await npmCore(),
			`from npm, as the current release failed to download (${reason})`,
		);
	}
}
