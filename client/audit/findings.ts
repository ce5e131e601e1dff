import { count } from '../log.ts';
import { byCodeUnit } from '../plan/locale.ts';
import { type Finding, KINDS } from './finding.ts';

const MOST_NAMED = 3;

/** Collects the findings of an audit, and sums up those that hold for a great many pages. */
export class Findings {
	readonly #all: Finding[] = [];

	/** The addresses that only `chisel serve` answers. */
	readonly needServer: string[] = [];
	readonly withCommentForm: string[] = [];
	/** How many of WordPress's pages were read, and how many of them said noindex. */
	readonly pages = { all: 0, noindex: 0 };

	add(...findings: Finding[]): void {
		this.#all.push(...findings);
	}

	/** Lists the findings, the losses first. */
	list(hostAdvice: string): Finding[] {
		const isDiscouraged = this.pages.all > 1 && this.pages.noindex === this.pages.all;
		const kinds = Object.keys(KINDS);
		const examples = (addresses: string[]): string =>
			addresses.toSorted().slice(0, MOST_NAMED).join(', ');
		const note = (kind: Finding['kind'], problem: string, advice: string): Finding => ({
			...{ kind, address: '/', isLoss: false, problem, advice },
		});
		const all = this.#all.filter(({ kind }) => kind !== 'noindex' || !isDiscouraged);

		if (isDiscouraged) {
			all.push(
				note(
					'noindex',
					'WordPress keeps every page out of search engines, and the site does not.',
					'If the site is not to be found yet either, say so in its public/robots.txt.',
				),
			);
		}

		if (this.withCommentForm.length > 0) {
			all.push(
				note(
					'form',
					`The site takes no comments, and WordPress does on ${count(this.withCommentForm.length, 'page')}.`,
					'Switch on "Comments" on the Chisel screen and show them in your view, or close them in WordPress.',
				),
			);
		}

		if (this.needServer.length > 0) {
			const amount = this.needServer.length.toLocaleString('en');

			all.push(
				note(
					'host',
					`Only "chisel serve" answers ${amount} of the addresses, such as ${examples(this.needServer)}.`,
					hostAdvice,
				),
			);
		}

		return all.sort(
			(a, b) =>
				+b.isLoss - +a.isLoss ||
				kinds.indexOf(a.kind) - kinds.indexOf(b.kind) ||
				byCodeUnit(a.address + a.problem, b.address + b.problem),
		);
	}
}
