interface Cache<Key, Value> {
	get(key: Key): Value | undefined;
	set(key: Key, value: Value): unknown;
}

/** What the cache holds for a key, computed the first time. */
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

/** Remembers the result for each object, for as long as that object lives. */
export function oncePer<Key extends object, Value>(
	compute: (key: Key) => Value,
): (key: Key) => Value {
	const results = new WeakMap<Key, Value>();

	return (key) => getOrSet(results, key, compute);
}

/** Puts work off until its result is first wanted. */
export function lazy<Value>(compute: () => Value): () => Value {
	let result: Value | undefined;

	return () => (result ??= compute());
}
