import type { Indexed } from './pagefind.ts';
import type { Pages } from './searchable.ts';

/** Gives the folder of a part of the index, by its number. */
export function folderOfPart(at: number): string {
	return at === 0 ? '' : `part-${at}/`;
}

/** Lists the parts that a merge must make, each with its pages. A page never leaves its part. */
export function plannedParts(
	parts: ReadonlyMap<string, Indexed>,
	all: Pages,
	partSize: number,
	isWhole: boolean,
): [folder: string, files: string[]][] {
	const planned: [string, string[]][] = [];
	const homeless = new Set(all.keys());

	parts.forEach(({ pages }) => pages.forEach((_, file) => homeless.delete(file)));

	const rest = [...homeless];

	for (let at = 0, left = parts.size; left > 0 || rest.length > 0; at++) {
		const folder = folderOfPart(at);
		const old = [...(parts.get(folder)?.pages ?? [])];
		const kept = old.map(([file]) => file).filter((file) => all.has(file));
		const added = rest.splice(0, partSize - kept.length);

		left -= Number(parts.has(folder));

		if (added.length > 0 || old.some(([file, [text]]) => isWhole || all.get(file) !== text)) {
			planned.push([folder, [...kept, ...added]]);
		}
	}

	return planned;
}
