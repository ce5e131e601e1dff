interface Cache<Key, Value> {
	get(key: Key): Value | undefined;
	set(key: Key, value: Value): unknown;
}

/** Gives the value that a cache holds for a key, and computes the value the first time. */
export function getOrSet<Key, Value>(
	cache: Cache<Key, Value>,
	key: Key,
	compute: (key: Key) => Value,
): Value {
	let value = cache.get(key);

	if (value === undefined) {
		value = compute(key);
		cache.set(key, value);
	}

	return value;
}

/**
 * Wraps a function so that it runs once for each object. A result is kept for as long as its object
 * lives.
 */
export function oncePer<Key extends object, Value>(
	compute: (key: Key) => Value,
): (key: Key) => Value {
	const results = new WeakMap<Key, Value>();

	return (key) => getOrSet(results, key, compute);
}

/** Wraps a function so that it runs on the first call only. */
export function lazy<Value>(compute: () => Value): () => Value {
	let result: Value | undefined;

	return () => (result ??= compute());
}
