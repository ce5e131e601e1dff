import type { BuiltSite } from './built-site.ts';
import type { Finding } from './finding.ts';
import type { PageFacts } from './page-facts.ts';
import type { Visitor } from './visitor.ts';

const MAX_REDIRECTS = 5;

/** Finds the broken links and images of the site's pages. Each target is checked once. */
export class LinkCheck {
	readonly #site: BuiltSite;
	readonly #visitor: Visitor;
	readonly #checked = new Set<string>();

	constructor(site: BuiltSite, visitor: Visitor) {
		this.#site = site;
		this.#visitor = visitor;
	}

	/** Checks the site's page at `path`. `wordpress` is the same page in WordPress, at `address`. */
	async of(
		address: string,
		path: string,
		page: PageFacts,
		wordpress: PageFacts,
	): Promise<Finding[]> {
		const inWordPress = new Set(
			[...wordpress.links, ...wordpress.files].map((href) =>
				this.#visitor.addressOf(href, address),
			),
		);
		const findings: Finding[] = [];

		for (const href of [...page.links, ...page.files].filter((each) => !each.startsWith('#'))) {
			const onSite = this.#site.addressOf(href, path);
			const target = onSite ?? this.#visitor.addressOf(href);
			const key = `${onSite ? 'site' : 'WordPress'} ${target}`;

			if (target === undefined || this.#checked.has(key)) {
				continue;
			}

			this.#checked.add(key);

			const status = onSite
				? this.#site.open(onSite).status
				: await this.#statusInWordPress(target);

			if (status >= 400) {
				const wasBroken =
					inWordPress.has(target) && (!onSite || (await this.#statusInWordPress(target)) >= 400);

				findings.push(broken(address, href, page.files.includes(href), status, wasBroken));
			}
		}

		return findings;
	}

	/** Gives the status in which an address ends, after WordPress's own redirects. */
	async #statusInWordPress(address: string, redirects = 0): Promise<number> {
		// Asking for the admin's or a plugin's scripts could set something off.
		if (/\.php\b|nonce=/.test(address)) {
			return 200;
		}

		const { status, location } = await this.#visitor.get(address);

		return location?.startsWith('/') && redirects < MAX_REDIRECTS
			? this.#statusInWordPress(location, redirects + 1)
			: status;
	}
}

function broken(
	address: string,
	href: string,
	isFile: boolean,
	status: number,
	wasBroken: boolean,
): Finding {
	const problem = `The ${isFile ? 'image or file' : 'link to'} ${href} answers ${status}`;

	return {
		kind: 'broken',
		address,
		isLoss: !wasBroken,
		problem: `${problem}${wasBroken ? ', as it does in WordPress' : ''}.`,
		advice: wasBroken
			? 'Mend or remove it in the editor.'
			: "Build again, and read the build's warnings. For a page that is gone, add a redirect.",
	};
}
