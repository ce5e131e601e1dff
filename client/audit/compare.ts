// Compares what WordPress answers with what the built site does. Nothing here asks either of them.

import { parse } from '../prepare/html/dom.ts';
import { quote } from '../wordpress/reply.ts';
import type { Arrival } from './built-site.ts';
import type { Finding } from './finding.ts';
import { comparable, type PageFacts, paragraphsOf } from './page-facts.ts';
import type { Reply } from './visitor.ts';

/** A shorter run of letters is a label or a number, which a theme may well word in its own way. */
const SHORTEST_PARAGRAPH = 10;
const QUOTE_LENGTH = 80;

const REBUILD = 'Press Rebuild in WordPress, and build again.';

/** Gives the ID of the post that a page of WordPress shows, if it shows one. */
export function postIdOf({ bodyClasses }: PageFacts): number | undefined {
	const id = bodyClasses.map((name) => /^(?:postid|page-id)-(\d+)$/.exec(name)?.[1]).find(Boolean);

	return id && !bodyClasses.includes('attachment') ? Number(id) : undefined;
}

/** Says how the site fails an address that WordPress answers, or gives `undefined` if it does not. */
export function failureAt(
	address: string,
	wordpress: { reply: Reply; facts: PageFacts | undefined },
	arrival: Arrival,
	itemId: number | undefined,
): string | undefined {
	const { reply, facts } = wordpress;
	const postId = facts && postIdOf(facts);

	if (arrival.elsewhere) {
		return undefined;
	}

	if (!arrival.file) {
		return `the site answers ${arrival.status}`;
	}

	if (reply.status === 200 && !reply.isHtml && arrival.file.endsWith('.html')) {
		return 'the site has a page in its place';
	}

	if (postId && itemId && postId !== itemId) {
		return 'the site shows another item there';
	}

	// A folder of files answers any query with its home page.
	const isIgnored =
		address.includes('?') && arrival.file === '/index.html' && !arrival.isRedirected;

	return isIgnored && facts && !facts.bodyClasses.includes('home')
		? 'the site shows its home page'
		: undefined;
}

/** Makes the finding for a lost address. */
export function lost(address: string, failure: string, canLeadToWordPress: boolean): Finding {
	const move = canLeadToWordPress
		? ''
		: ' Give WordPress an address of its own, so that the site can send files and feeds on to it.';

	return {
		kind: 'lost',
		address,
		isLoss: true,
		problem: `WordPress answers this address, and ${failure}.`,
		advice:
			'Build again if it is new. Otherwise look for it under Chisel > Items in WordPress, or add a redirect.' +
			move,
	};
}

/** Makes the finding for an item that the site shows although WordPress does not. */
export function exposed(address: string, { status, location }: Reply): Finding {
	const answer = location ? `sends visitors to ${location}` : `answers ${status}`;

	return {
		kind: 'exposed',
		address,
		isLoss: true,
		problem: `The site shows this page, and WordPress ${answer}.`,
		advice: `${REBUILD} If it stays, have Chisel visit every item, or withhold it with the filter chisel_shows_item.`,
	};
}

/** Compares the text of an item's two pages. `content` is the HTML that the site was given for it. */
export function compareText(
	address: string,
	wordpress: PageFacts,
	site: PageFacts,
	content: string,
): Finding[] {
	const lackedBy =
		({ text }: PageFacts) =>
		(paragraph: string): boolean => {
			const letters = comparable(paragraph);

			return letters.length >= SHORTEST_PARAGRAPH && !text.includes(letters);
		};

	const [missing] = wordpress.paragraphs.filter(lackedBy(site));
	const [extra] = paragraphsOf(parse(content))
		.filter(lackedBy(wordpress))
		.filter((paragraph) => !lackedBy(site)(paragraph));
	const problems = [
		missing && `The site lacks WordPress's ${quote(missing, QUOTE_LENGTH)}.`,
		extra && `The site shows ${quote(extra, QUOTE_LENGTH)}, and WordPress does not.`,
	].filter(Boolean);

	if (problems.length === 0) {
		return [];
	}

	const advice = `${REBUILD} If it stays, have Chisel visit every item, or let this page stay in WordPress.`;

	return [{ kind: 'text', address, isLoss: true, problem: problems.join(' '), advice }];
}

/** Makes the finding for a page whose form needs WordPress. */
export function linkedForm(address: string): Finding {
	return {
		kind: 'form',
		address,
		isLoss: false,
		problem:
			'This page has a form that only WordPress can answer. A link to its page there stands in.',
		advice:
			'To send visitors straight there, switch on "Stay in WordPress" in the Chisel sidebar of its editor.',
	};
}

/** Makes the finding for a page that only WordPress keeps out of search engines. */
export function droppedNoindex(address: string): Finding {
	return {
		kind: 'noindex',
		address,
		isLoss: true,
		problem: 'WordPress keeps this page out of search engines, and the site does not.',
		advice: `${REBUILD} If it stays, have Chisel visit every item, and check that your view prints head.noindex.`,
	};
}
