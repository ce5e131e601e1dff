/** The hosts whose limits and redirects a build knows. `other` stands for any host with neither. */
export const STATIC_HOSTS = ['netlify', 'cloudflare', 'vercel', 'apache', 'other'] as const;

/** The service that serves a build. */
export type StaticHost = (typeof STATIC_HOSTS)[number];

/** What a host refuses to deploy. */
export interface FileLimits {
	bytes?: number;
	files?: number;
	filesInFolder?: number;
}

/** The limits of each host's free plan. */
export const FILE_LIMITS: Partial<Record<StaticHost, FileLimits>> = {
	cloudflare: { bytes: 25 * 2 ** 20, files: 20_000 },
	netlify: { filesInFolder: 54_000 },
};

/** Recognises a host by the variable that it sets for its builds. */
export function detectHost(variables: Record<string, string>): StaticHost | undefined {
	if (variables.CF_PAGES || variables.WORKERS_CI) {
		return 'cloudflare';
	}

	if (variables.NETLIFY) {
		return 'netlify';
	}

	return variables.VERCEL ? 'vercel' : undefined;
}
