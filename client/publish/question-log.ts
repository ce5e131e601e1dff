import { AsyncLocalStorage } from 'node:async_hooks';
import type { Catalog } from '../plan/catalog/catalog.ts';
import type { Answers, Question } from '../plan/catalog/questions.ts';
import { answerDigest, itemsIn } from './answers.ts';

const current = new AsyncLocalStorage<QuestionLog>();

/** Answers the questions of one render, and notes them. Several pages render at once, each with its own. */
export class QuestionLog {
	/** The digest of each answer, by question. */
	readonly asked = new Map<string, string>();
	/** The items in the answers. */
	readonly ids = new Set<number>();
	/** The path that the page has put in the sitemap, by calling `getPage()`. */
	pathForSitemap: string | undefined;

	readonly #catalog: Catalog;
	readonly #hidden: number[];

	/** The log of the render that the calling code is part of. */
	static get current(): QuestionLog | undefined {
		return current.getStore();
	}

	/** `hidden` are items to leave out of the answers, to find out whether a page fails on them. */
	constructor(catalog: Catalog, hidden: number[] = []) {
		this.#catalog = catalog;
		this.#hidden = hidden;
	}

	run<Value>(work: () => Value): Value {
		return current.run(this, work);
	}

	ask<Asked extends Question>(question: Asked): Answers[Asked['of']] {
		const answer =
			this.#hidden.length > 0 ? this.#askWithout(question) : this.#catalog.ask(question);

		if (question.of !== 'entries') {
			this.asked.set(JSON.stringify(question), answerDigest(question, answer));
			itemsIn(question, answer).forEach((id) => this.ids.add(id));
		}

		if (question.of === 'ownPage') {
			this.pathForSitemap = this.#catalog.pathForSitemap(question);
		}

		return answer as Answers[Asked['of']];
	}

	#askWithout(question: Question): Answers[Question['of']] {
		const { ask } = this.#catalog;
		const hidden = this.#hidden;

		switch (question.of) {
			case 'item':
				return hidden.includes(question.id) ? undefined : ask(question);
			case 'items':
				return ask({ ...question, exclude: [...(question.exclude ?? []), ...hidden] });
			case 'collection':
				return ask(question).filter(([id]) => !hidden.includes(id));
			default:
				return ask(question);
		}
	}
}
