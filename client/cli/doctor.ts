import { accessSync, constants, mkdirSync } from 'node:fs';
import { unfitAstro } from '../astro/astro-version.ts';
import { count, type Log, messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { RedisConnection } from '../store/redis.ts';
import { VERSION } from '../version.ts';
import { serverAuthorization } from '../wordpress/logins.ts';
import { request } from '../wordpress/request.ts';
import { BLOCKED, SITE_CLOSED } from '../wordpress/rest-error.ts';
import type { Changes, Ping } from '../wordpress/schema.ts';
import { WordPress, WordPressError } from '../wordpress/wordpress.ts';
import { type Check, Skipped } from './check.ts';
import { sourceChecks } from './source-checks.ts';
import {
	checkDelivery,
	checkSecret,
	checkSiteUrl,
	checkTargets,
	checkVisits,
	pingQuery,
} from './wordpress-checks.ts';

const NO_RETRIES = { timeoutMs: 20_000, retries: 0 };

/** How many items to fetch, to find one with a featured image. */
const SAMPLE_SIZE = 50;

/** Runs `chisel doctor`: prints the result of every check, and throws if any failed. */
export async function doctor(settings: Settings, log: Log): Promise<void> {
	let faults = 0;

	for (const [name, check] of Object.entries(await checksFor(settings, log))) {
		try {
			log.info(`✓ ${name}: ${await check()}`);
		} catch (error) {
			faults += error instanceof Skipped ? 0 : 1;
			log.info(`${error instanceof Skipped ? '-' : '✗'} ${name}: ${messageOf(error)}`);
		}
	}

	if (faults > 0) {
		throw new Error(`${count(faults, 'check')} failed.`);
	}

	log.info('All is well.');
}

async function checksFor(settings: Settings, log: Log): Promise<Record<string, Check>> {
	const wordpress = new WordPress(
		{ ...settings, retryPolicy: NO_RETRIES, patienceMs: NO_RETRIES.timeoutMs },
		log,
	);

	// WordPress makes one request's visits at a time, so these two do not ask together.
	const [ping] = await Promise.allSettled([wordpress.ping(pingQuery(settings))]);
	const [sample] = await Promise.allSettled([wordpress.changes(null, SAMPLE_SIZE)]);
	const isBlocked =
		sample.status === 'rejected' &&
		[SITE_CLOSED, BLOCKED].includes((sample.reason as WordPressError).code ?? '');

	return {
		URL: () => {
			// A REST error proves that the URL leads to WordPress, so the next check reports that error.
			if (
				ping.status === 'rejected' &&
				!(ping.reason instanceof WordPressError && ping.reason.code)
			) {
				throw ping.reason;
			}

			return `WordPress answers at ${settings.wordpressUrl}.`;
		},
		Plugin: () => {
			if (ping.status === 'rejected' && (ping.reason as WordPressError).code) {
				throw ping.reason;
			}

			return `Chisel ${needed(ping).version} is active.`;
		},
		Versions: () => checkVersions(needed(ping)),
		Astro: checkAstro,
		Credentials: () => {
			needed(ping);

			if (sample.status === 'rejected' && !isBlocked) {
				throw sample.reason;
			}

			if (settings.credentials) {
				return 'Content can be read with the application password.';
			}

			return 'Content can be read without a password.';
		},
		Visits: () => {
			if (isBlocked) {
				throw sample.reason;
			}

			return checkVisits(needed(ping));
		},
		Secret: () => checkSecret(settings, needed(ping)),
		'Site URL': () => checkSiteUrl(settings, needed(ping)),
		Target: () => checkTargets(needed(ping)),
		Delivery: () => checkDelivery(needed(ping)),
		Media: () => checkMedia(settings, needed(sample)),
		...(await sourceChecks(settings, log)),
		Redis: () => checkRedis(settings),
		'Data folder': () => checkDataFolder(settings),
	};
}

/** Gives the reply that a check depends on, or skips the check if the request failed. */
function needed<Value>(result: PromiseSettledResult<Value>): Value {
	if (result.status === 'rejected') {
		throw new Skipped('Not checked until the fault above is mended.');
	}

	return result.value;
}

function checkVersions({ version }: Ping): string {
	const release = (full: string): string => full.split('.', 2).join('.');

	if (release(version) !== release(VERSION)) {
		throw new Error(`The plugin is ${version}, and chisel-wp is ${VERSION}. Update the older one.`);
	}

	return `chisel-wp ${VERSION} on Node ${process.versions.node} fits the plugin.`;
}

function checkAstro(): string {
	const unfit = unfitAstro();

	if (unfit) {
		throw new Error(unfit);
	}

	return 'The installed version is known to fit.';
}

async function checkMedia(settings: Settings, changes: Changes): Promise<string> {
	const { media, wordpressUrl } = settings;
	const { home = '', uploads = '' } = changes.site?.addresses ?? {};
	const image = changes.items.find(({ image }) => image && image.startsWith(uploads))?.image;

	if (!image) {
		throw new Skipped('No featured image was found to try.');
	}

	const urls: Record<string, string> = { local: image.replace(home, wordpressUrl), remote: image };
	const url = urls[media] ?? image.replace(uploads, media);
	const advice =
		media in urls
			? 'Check that uploads are public, and that no hotlink protection is in the way.'
			: "CHISEL_MEDIA must be a CDN that mirrors WordPress's uploads folder.";

	try {
		// Visitors fetch remote media themselves, and have no password.
		const headers =
			media === 'local' && url.startsWith(`${wordpressUrl}/`) ? serverAuthorization(settings) : {};

		await request(url, { ...NO_RETRIES, headers }, async (response) => {
			const type = response.headers.get('content-type') ?? 'no type';

			await response.body?.cancel();

			if (!response.ok || !type.startsWith('image/')) {
				throw new Error(`it answered ${response.status}, with ${type}`);
			}
		});
	} catch (cause) {
		throw new Error(`${url} cannot be fetched: ${messageOf(cause)}. ${advice}`, { cause });
	}

	return `${url} can be fetched.`;
}

async function checkRedis({ redisUrl }: Settings): Promise<string> {
	if (!redisUrl) {
		throw new Skipped('Not in use, so the store is on disk.');
	}

	const redis = await RedisConnection.open(redisUrl);

	try {
		await redis.run((client) => client.ping());
	} catch (cause) {
		throw new Error(`${messageOf(cause)}. Start Redis, or mend or unset CHISEL_REDIS_URL.`, {
			cause,
		});
	} finally {
		redis.close();
	}

	return `It answers at ${new URL(redisUrl).host}.`;
}

function checkDataFolder({ dataDir }: Settings): string {
	try {
		mkdirSync(dataDir, { recursive: true });
		accessSync(dataDir, constants.W_OK);
	} catch (cause) {
		throw new Error(`${messageOf(cause)}. Set CHISEL_DATA_DIR to a writable folder.`, { cause });
	}

	return `${dataDir} is writable.`;
}
