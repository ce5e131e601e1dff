/** Remembers the result for each object, for as long as that object lives. */
export function memo<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
	const results = new WeakMap<Key, Value>();

	return (key) => {
		let result = results.get(key);

		if (result === undefined) {
			result = compute(key);
			results.set(key, result);
		}

		return result;
	};
}

/** Puts work off until its result is first wanted. */
export function lazy<Value>(compute: () => Value): () => Value {
	let result: Value | undefined;

	return () => (result ??= compute());
}
