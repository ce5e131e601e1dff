// Versions of a large map that share what they have in common, so that an edit copies and compares only itself.

/** Past this many replaced values, a map is copied after all. */
const MOST_EDITS = 500;

/** A map with some values replaced. */
class EditedMap<Key, Value> implements ReadonlyMap<Key, Value> {
	readonly base: ReadonlyMap<Key, Value>;
	readonly edits: ReadonlyMap<Key, Value>;

	constructor(base: ReadonlyMap<Key, Value>, edits: ReadonlyMap<Key, Value>) {
		this.base = base;
		this.edits = edits;
	}

	get size(): number {
		return this.base.size;
	}

	get(key: Key): Value | undefined {
		return this.edits.get(key) ?? this.base.get(key);
	}

	has(key: Key): boolean {
		return this.base.has(key);
	}

	keys(): MapIterator<Key> {
		return this.base.keys();
	}

	values(): MapIterator<Value> {
		return this.base.entries().map(([key, value]) => this.edits.get(key) ?? value);
	}

	entries(): MapIterator<[Key, Value]> {
		return this.base
			.entries()
			.map(([key, value]): [Key, Value] => [key, this.edits.get(key) ?? value]);
	}

	forEach(visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void): void {
		this.base.forEach((value, key) => visit(this.edits.get(key) ?? value, key, this));
	}

	[Symbol.iterator](): MapIterator<[Key, Value]> {
		return this.entries();
	}
}

function partsOf<Key, Value>(
	map: ReadonlyMap<Key, Value>,
): Pick<EditedMap<Key, Value>, 'base' | 'edits'> {
	return map instanceof EditedMap
		? (map as EditedMap<Key, Value>)
		: { base: map, edits: new Map() };
}

/** Gives a map with some values set, and those that are `undefined` taken out. The map itself stays as it is. */
export function withChanges<Key, Value extends object>(
	map: ReadonlyMap<Key, Value>,
	changes: Iterable<readonly [Key, Value | undefined]>,
): ReadonlyMap<Key, Value> {
	const { base, edits } = partsOf(map);
	const all = new Map([...edits, ...changes]);

	if (all.size <= MOST_EDITS && all.entries().every(([key, value]) => value && base.has(key))) {
		return new EditedMap(base, all as Map<Key, Value>);
	}

	const copy = new Map(base);

	all.forEach((value, key) => (value ? copy.set(key, value) : copy.delete(key)));

	return copy;
}

/** Lists the keys whose value in `map` is not the same object in `other`. */
export function differingKeys<Key>(
	map: ReadonlyMap<Key, object>,
	other: ReadonlyMap<Key, object>,
): Key[] {
	const [mine, theirs] = [partsOf(map), partsOf(other)];
	const keys =
		mine.base === theirs.base ? new Set([...mine.edits.keys(), ...theirs.edits.keys()]) : map;

	return [...keys.keys()].filter((key) => map.get(key) !== other.get(key));
}
