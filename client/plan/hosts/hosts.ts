import type { StaticHost } from '../../settings/static-host.ts';
import type { SiteAddress } from '../../urls/encoding.ts';
import type { Plan } from '../route.ts';
import type { HostFile, HostInput } from './host-file.ts';
import { htaccess } from './htaccess.ts';
import { cloudflareRedirects, netlifyRedirects } from './redirects-file.ts';
import { vercelConfig } from './vercel.ts';

/**
 * Writes the file from which a host reads its redirects. `own` is the text of the project's file of
 * that kind. A host that is not known gets a `_redirects` that suits both Netlify and Cloudflare.
 */
export function hostFile(
	host: StaticHost | undefined,
	plan: Pick<Plan, 'routes' | 'redirects'>,
	{ origin, base }: SiteAddress,
	own = '',
): HostFile {
	const input: HostInput = {
		origin,
		base,
		redirects: plan.redirects(),
		paths: [...plan.routes.keys()],
	};

	switch (host) {
		case 'netlify':
			return netlifyRedirects(input, own);
		case 'apache':
			return htaccess(input, own);
		case 'vercel':
			return vercelConfig(
				input,
				input.paths.filter((path) => plan.routes.get(path)?.kind === 'page'),
			);
		default:
			return cloudflareRedirects(input, own);
	}
}
