import { resolve } from 'node:path';
import { CronPattern } from 'croner';
import { z } from 'zod';
import { messageOf } from '../log.ts';
import { readEnvFiles } from './env-file.ts';
import { detectHost, STATIC_HOSTS, type StaticHost } from './static-host.ts';
import { type Login, loginIn, webUrl, wordpressUrl } from './url.ts';

/**
 * Makes a schema that parses a text with `read`. An error that `read` throws becomes the fault's
 * message.
 */
function readBy<Value>(read: (text: string) => Value): z.ZodType<Value, string> {
	return z.string('is not set').transform((text, context) => {
		try {
			return read(text);
		} catch (error) {
			context.addIssue({ code: 'custom', message: messageOf(error) });
			return z.NEVER;
		}
	});
}

function wholeNumber(most: number, fault: string): z.ZodType<number, string> {
	return z.string().regex(/^\d+$/, fault).transform(Number).pipe(z.number().max(most, fault));
}

function media(text: string): string {
	if (/^(local|remote)$/i.test(text)) {
		return text.toLowerCase();
	}

	if (!/[.:]/.test(text)) {
		throw new Error('must be "local", "remote" or the address of a CDN');
	}

	return webUrl(text);
}

function schedule(text: string): string {
	try {
		new CronPattern(text);
	} catch {
		throw new Error('must be a cron expression, such as "0 */2 * * *"');
	}

	return text;
}

// No fault's message quotes a value, since some values are secrets.
const variables = z.object({
	CHISEL_WP_URL: readBy((text) => ({ url: wordpressUrl(text), login: loginIn(text) })),
	CHISEL_WP_USER: z.string().optional(),
	CHISEL_WP_PASSWORD: z.string().optional(),
	CHISEL_SITE: readBy(webUrl).optional(),
	CHISEL_SECRET: z
		.string()
		.regex(/^whsec_[A-Za-z0-9+/]+={0,2}$/, 'must be the "whsec_…" secret from the Chisel screen')
		.optional(),
	CHISEL_DATA_DIR: z.string().default('.chisel'),
	CHISEL_REDIS_URL: z
		.url({ protocol: /^rediss?$/, error: 'must look like redis://host:6379' })
		.optional(),
	CHISEL_CACHE_TTL: wholeNumber(2 ** 31, 'must be a whole number of seconds').optional(),
	CHISEL_MEDIA: readBy(media).default('local'),
	CHISEL_ON_FAILURE: z
		.string()
		.toLowerCase()
		.pipe(z.enum(['empty', 'fail'], 'must be "empty" or "fail"'))
		.optional(),
	CHISEL_STATIC_HOST: z
		.string()
		.toLowerCase()
		.pipe(z.enum(STATIC_HOSTS, `must be one of: ${STATIC_HOSTS.join(', ')}`))
		.optional(),
	CHISEL_SCHEDULE: readBy(schedule).default('0 */2 * * *'),
	CHISEL_API_KEY: z.string().optional(),
	HOST: z.string().default('127.0.0.1'),
	PORT: wholeNumber(65_535, 'must be a number from 0 to 65535').default(4321),
});

/** The name of each setting's variable. */
export const SETTING_NAMES = Object.keys(variables.shape);

/** The client's settings, as read from the environment and `.env`. */
export interface Settings {
	/** The Astro project's folder. */
	root: string;
	wordpressUrl: string;
	/** The application password. */
	credentials: Login | undefined;
	/** The Basic password that the web server in front of WordPress asks for. */
	serverLogin: Login | undefined;
	siteUrl: string | undefined;
	secret: string | undefined;
	dataDir: string;
	redisUrl: string | undefined;
	/** How many seconds a sync stays fresh. */
	cacheTtl: number;
	/** The same for `astro dev`, which follows WordPress closely unless a time is set. */
	devCacheTtl: number;
	/** Where media is served from: `local`, `remote`, or a CDN's base URL. */
	media: string;
	onFailure: 'empty' | 'fail';
	staticHost: StaticHost | undefined;
	schedule: string;
	apiKey: string | undefined;
	host: string;
	port: number;
}

/**
 * Reads the settings from the environment, and then from the project's `.env`. Throws one error
 * that lists every fault.
 */
export function loadSettings(root: string, environment = process.env): Settings {
	const given = { ...withoutBlanks(readEnvFiles(root)), ...withoutBlanks(environment) };
	const { data, error } = variables.safeParse(given);
	const faults = error?.issues.map(({ path, message }) => `${String(path[0])} ${message}.`) ?? [];

	if (Boolean(given.CHISEL_WP_USER) !== Boolean(given.CHISEL_WP_PASSWORD)) {
		faults.push('CHISEL_WP_USER and CHISEL_WP_PASSWORD go together: set both or neither.');
	}

	if (!data || faults.length > 0) {
		const heading = `Mend these settings in ${resolve(root, '.env')} or the environment:`;

		throw new Error([heading, ...faults].join('\n  '));
	}

	const { CHISEL_WP_USER: user, CHISEL_WP_PASSWORD: password } = data;

	return {
		root: resolve(root),
		wordpressUrl: data.CHISEL_WP_URL.url,
		serverLogin: data.CHISEL_WP_URL.login,
		credentials: user && password ? { user, password } : undefined,
		siteUrl: data.CHISEL_SITE,
		secret: data.CHISEL_SECRET,
		dataDir: resolve(root, data.CHISEL_DATA_DIR),
		redisUrl: data.CHISEL_REDIS_URL,
		cacheTtl: data.CHISEL_CACHE_TTL ?? 300,
		devCacheTtl: data.CHISEL_CACHE_TTL ?? 0,
		media: data.CHISEL_MEDIA,
		onFailure: data.CHISEL_ON_FAILURE ?? (given.CI ? 'fail' : 'empty'),
		staticHost: data.CHISEL_STATIC_HOST ?? detectHost(given),
		schedule: data.CHISEL_SCHEDULE,
		apiKey: data.CHISEL_API_KEY,
		host: data.HOST,
		port: data.PORT,
	};
}

/**
 * Trims spaces and quotes from each value, and drops the empty values. Docker's `--env-file` keeps
 * quotes, and word processors curl them.
 */
export function withoutBlanks(values: Record<string, string | undefined>): Record<string, string> {
	return Object.fromEntries(
		Object.entries(values)
			.map(([name, value = '']): [string, string] => [
				name,
				value
					.trim()
					.replace(/^["'“‘](.*)["'”’]$/, '$1')
					.trim(),
			])
			.filter(([, value]) => value !== ''),
	);
}
