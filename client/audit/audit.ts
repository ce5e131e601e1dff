import pMap from 'p-map';
import { count, type Log, progress } from '../log.ts';
import type { Content, Entry } from '../prepare/content.ts';
import { decodePath, encodePath } from '../urls/encoding.ts';
import { asFolder, withoutIndex, withoutSlash } from '../urls/paths.ts';
import type { Arrival, BuiltSite } from './built-site.ts';
import {
	compareText,
	linkedForm,
	droppedNoindex,
	exposed,
	failureAt,
	lost,
	postIdOf,
} from './compare.ts';
import type { Finding, Report } from './finding.ts';
import { Findings } from './findings.ts';
import { LinkCheck } from './link-check.ts';
import { factsOf, type PageFacts } from './page-facts.ts';
import { sitemapAddresses } from './sitemaps.ts';
import type { Reply, Visitor } from './visitor.ts';

/** WordPress goes on serving its visitors during an audit, so only a few requests run at once. */
const AT_ONCE = 3;
const MOST_HOPS = 5;
const MOST_PARTS = 30;

/** Matches the addresses that are not for reading: the admin, the APIs, and links that act. */
const NOT_CONTENT =
	/\/(?:wp-admin|wp-json|wp-includes)(?:\/|$)|(?:wp-\w+|xmlrpc)\.php|[?&](?:rest_route|replytocom|\w*nonce|action|add-to-cart)=/;

/** Reads WordPress as a visitor, and compares each of its addresses with the built site. */
export class Audit {
	readonly #site: BuiltSite;
	readonly #content: Content;
	readonly #visitor: Visitor;
	readonly #links: LinkCheck;
	readonly #report: (message: string) => void;
	readonly #findings = new Findings();
	/** Every address that has been found, and those among them that are in the sitemap. */
	readonly #found = new Set<string>(['/']);
	#inSitemap = new Set<string>();
	/** The files whose page WordPress has been seen to show. */
	readonly #seen = new Set<string>();
	#checked = 0;

	constructor(site: BuiltSite, content: Content, visitor: Visitor, log: Log) {
		this.#site = site;
		this.#content = content;
		this.#visitor = visitor;
		this.#links = new LinkCheck(site, visitor);
		this.#report = progress(log);
	}

	/** Runs the audit, which ends after `limit` addresses. */
	async run(limit: number): Promise<Report> {
		await this.#requireFrontEnd();

		this.#inSitemap = await sitemapAddresses(this.#visitor, limit);
		this.#inSitemap.forEach((address) => this.#found.add(address));

		while (this.#checked < Math.min(this.#found.size, limit)) {
			const batch = [...this.#found].slice(this.#checked, limit);

			await pMap(batch, (address) => this.#check(address), { concurrency: AT_ONCE });
		}

		// A page that WordPress hides is in no sitemap and no link, so the site's own items come last.
		const unseen = [...this.#site.items].filter(
			([file]) => this.#site.has(file) && !this.#seen.has(file),
		);
		const complete = this.#found.size + unseen.length <= limit;

		await pMap(
			unseen.slice(0, limit - this.#checked),
			([file, entry]) => this.#checkItem(file, entry),
			{
				concurrency: AT_ONCE,
			},
		);

		const findings = this.#findings.list(this.#site.hostAdvice);

		return {
			checked: this.#checked,
			complete,
			losses: findings.filter(({ isLoss }) => isLoss).length,
			findings,
		};
	}

	async #requireFrontEnd(): Promise<void> {
		const { status, fault, location } = await this.#visitor.get('/');

		if (location && (location === '/' || !location.startsWith('/'))) {
			throw new Error(
				`WordPress redirects its home page${location === '/' ? ' to another spelling of its address' : ` to ${location}`}, ` +
					'so there is nothing to compare. Switch headless mode off for the audit, or mend CHISEL_WP_URL.',
			);
		}

		if (status !== 200 && !location) {
			throw new Error(
				`WordPress's home page cannot be read: ${fault ?? `it answers ${status}`}. The audit needs to see it as a visitor does.`,
			);
		}
	}

	async #ask(address: string): Promise<Reply> {
		const reply = await this.#visitor.get(address);

		if (reply.status === 0 || reply.status >= 500) {
			this.#findings.add({
				kind: 'unchecked',
				address,
				isLoss: false,
				problem: `WordPress did not answer: ${reply.fault ?? reply.status}.`,
				advice: 'Open it in a browser, and run the audit again.',
			});
		}

		return reply;
	}

	#count(): void {
		this.#checked++;
		this.#report(
			`Checked ${this.#checked.toLocaleString('en')} of ${count(Math.max(this.#found.size, this.#checked), 'URL')} found so far.`,
		);
	}

	async #check(address: string): Promise<void> {
		const reply = await this.#ask(address);
		const facts = reply.status === 200 && reply.isHtml ? factsOf(reply.text) : undefined;
		const arrival = this.#site.open(address);
		const failure = failureAt(
			address,
			{ reply, facts },
			arrival,
			this.#site.items.get(arrival.file ?? '')?.id,
		);

		this.#count();

		if (reply.location?.startsWith('/') && !NOT_CONTENT.test(reply.location)) {
			this.#found.add(reply.location);
		}

		if (failure && (await this.#isAnswered(reply))) {
			this.#findings.add(lost(address, failure, Boolean(this.#content.site.wordpressHome)));
		} else if (!failure && reply.status > 0 && reply.status < 400) {
			this.#noteHost(address, arrival);
		}

		// Only a page that the site has leads further, which keeps the audit out of endless calendars.
		if (facts && !failure && arrival.file?.endsWith('.html')) {
			await this.#compare(address, reply, facts, arrival.file);
		}
	}

	/** Tells whether a visitor gets something, at once or after WordPress's redirects. */
	async #isAnswered(first: Reply): Promise<boolean> {
		const { reply } = await this.#follow('', first);

		return (
			reply.status === 200 || (reply.location !== undefined && !reply.location.startsWith('/'))
		);
	}

	async #follow(start: string, first: Reply): Promise<{ address: string; reply: Reply }> {
		let last = { address: start, reply: first };

		for (let hops = 0; hops < MOST_HOPS; hops++) {
			const address = last.reply.location;

			if (!address?.startsWith('/') || NOT_CONTENT.test(address)) {
				break;
			}

			last = { address, reply: await this.#visitor.get(address) };
		}

		return last;
	}

	#noteHost(address: string, { needsServer }: Arrival): void {
		if (needsServer && this.#site.host && this.#inSitemap.has(address)) {
			const problem =
				'This address is in the sitemap, and its redirect is not in the file of the host.';

			this.#findings.add({
				kind: 'host',
				address,
				isLoss: true,
				problem,
				advice: this.#site.hostAdvice,
			});
		} else if (needsServer) {
			this.#findings.needServer.push(address);
		}
	}

	async #checkItem(file: string, { id, type, path }: Entry): Promise<void> {
		const byId =
			type === 'page' ? `/?page_id=${id}` : `/?post_type=${encodeURIComponent(type)}&p=${id}`;
		const { address, reply } = await this.#follow(byId, await this.#ask(byId));
		const facts = reply.status === 200 && reply.isHtml ? factsOf(reply.text) : undefined;
		const shownId = facts && postIdOf(facts);

		this.#count();

		if (
			facts &&
			(shownId ? shownId === id : address === byId || this.#site.open(address).file === file)
		) {
			await this.#compare(address, reply, facts, file);
		} else if (reply.status > 0 && reply.status < 500) {
			this.#findings.add(
				exposed(encodePath(path), facts ? { ...reply, location: address } : reply),
			);
		}
	}

	/** Compares an item's text. The site shows a post on one page, which WordPress may split into several. */
	async #compareText(
		address: string,
		first: PageFacts,
		page: PageFacts,
		{ id }: Entry,
	): Promise<Finding[]> {
		const { html } = this.#content.body(id);
		const wordpress = { ...first };
		let findings = compareText(address, wordpress, page, html);

		for (let number = 2; findings.length > 0 && number <= MOST_PARTS; number++) {
			const next = address.includes('?')
				? `${address}&page=${number}`
				: `${asFolder(address)}${number}/`;
			const { reply } = await this.#follow(next, await this.#visitor.get(next));
			const { text, paragraphs } = factsOf(reply.text);

			if (reply.status !== 200 || wordpress.text.includes(text)) {
				break;
			}

			wordpress.text += text;
			wordpress.paragraphs = [...wordpress.paragraphs, ...paragraphs];
			findings = compareText(address, wordpress, page, html);
		}

		return findings;
	}

	async #compare(address: string, reply: Reply, facts: PageFacts, file: string): Promise<void> {
		const entry = this.#site.items.get(file);
		const path = withoutIndex(file);
		const isNoindex = facts.isNoindex || reply.hasNoindexHeader;
		const isSamePath = [path, path.replace(/\.html$/, '')].some(
			(each) => withoutSlash(each) === withoutSlash(decodePath(address)),
		);
		const isCanonical =
			facts.canonical !== undefined &&
			this.#visitor.addressOf(facts.canonical, address) === address;

		// A page such as an attachment's leads to another of the site's, and has nothing to compare.
		const isSamePage =
			isSamePath ||
			this.#inSitemap.has(address) ||
			(entry !== undefined && postIdOf(facts) === entry.id && (isCanonical || !facts.canonical));

		// Arguments that the site ignores could make up new addresses without end.
		if (!this.#site.open(address).hasQuery) {
			facts.links
				.flatMap((href) => this.#visitor.addressOf(href, address) ?? [])
				.filter((link) => !NOT_CONTENT.test(link))
				.forEach((link) => this.#found.add(link));
		}

		if (!isSamePage || facts.bodyClasses.includes('attachment') || this.#seen.has(file)) {
			return;
		}

		const page = factsOf(this.#site.read(file));
		const findings = this.#findings;

		this.#seen.add(file);
		findings.pages.all++;
		findings.pages.noindex += Number(isNoindex);

		if (isNoindex && !page.isNoindex) {
			findings.add(droppedNoindex(address));
		}

		if (facts.hasCommentForm && !page.hasCommentForm) {
			findings.withCommentForm.push(address);
		}

		if (entry && !entry.protected) {
			findings.add(...(await this.#compareText(address, facts, page, entry)));
		}

		if (
			entry &&
			page.sentForms < facts.forms.length &&
			facts.forms.some((action) => this.#visitor.addressOf(action, address) !== undefined)
		) {
			findings.add(linkedForm(address));
		}

		findings.add(...(await this.#links.of(address, encodePath(path), page, facts)));
	}
}
