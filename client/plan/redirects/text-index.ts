interface Node<Value> {
	values: Value[];
	next: Map<string, Node<Value>>;
}

/** How much of a key is kept, which bounds the time of a look-up. */
const LONGEST_KEY = 64;

/** Finds the values whose keys occur in a text, in a time that does not depend on their number. */
export class TextIndex<Value> {
	readonly #root: Node<Value> = { values: [], next: new Map() };

	add(key: string, value: Value): void {
		let node = this.#root;

		for (const unit of key.slice(-LONGEST_KEY).split('')) {
			const next = node.next.get(unit) ?? { values: [], next: new Map() };

			node.next.set(unit, next);
			node = next;
		}

		node.values.push(value);
	}

	/** Gives each value whose key is somewhere in the text, and perhaps a few with a long key that is not. */
	within(text: string): Value[] {
		const found = new Set([this.#root]);

		for (let start = 0; start < text.length; start++) {
			let node = this.#root.next.get(text.charAt(start));

			for (let at = start + 1; node; node = node.next.get(text.charAt(at++))) {
				if (node.values.length > 0) {
					found.add(node);
				}
			}
		}

		return [...found].flatMap(({ values }) => values);
	}
}
