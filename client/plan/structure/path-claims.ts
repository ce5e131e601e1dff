import type { Content } from '../../prepare/content.ts';
import { FileTree, isTooLong, LENGTH_LIMITS } from './file-tree.ts';
import type { PlacedEntry } from './placed-entry.ts';
import { isReservedPath, pageFile, withoutSlash } from '../../urls/paths.ts';

/** What can hold a path: an item, or another page that is given by its name. */
type Owner = PlacedEntry | string;

/** Names an item or another page for a warning. */
export function nameOf(owner: Owner, { entries }: Content): string {
	if (typeof owner === 'string') {
		return owner;
	}

	return `${owner.type} "${entries.get(owner.id)?.titleText}" (ID ${owner.id})`;
}

/**
 * Records which page has which path. The first page to ask for a path keeps it, so callers ask in
 * order of rank.
 */
export class PathClaims {
	readonly warnings: string[] = [];
	readonly #owners = new Map<string, Owner>();
	readonly #files = new FileTree<Owner>();
	readonly #content: Content;

	constructor(content: Content, publicFiles: readonly string[] = []) {
		this.#content = content;
		publicFiles.forEach((file) => this.#files.add(file, `project's file public${file}`));
	}

	has(path: string): boolean {
		return this.#ownerOf(path) !== undefined;
	}

	/** Gives a path to a claimant. If the path is taken or too long, notes a warning and gives `false`. */
	take(path: string, claimant: Owner): boolean {
		const owner = this.#ownerOf(path);

		if (owner === undefined) {
			if (!this.takeFile(pageFile(path), claimant)) {
				return false;
			}

			this.#owners.set(withoutSlash(path), claimant);

			// `/about` and `/about.html` are two addresses, but would be one file.
			if (!path.endsWith('/')) {
				this.#owners.set(pageFile(path), claimant);
			}

			return true;
		}

		this.warnings.push(
			`The ${nameOf(owner, this.#content)} and the ${nameOf(claimant, this.#content)} both want ${path}. ` +
				'The first keeps it. Change a slug in WordPress to give each its own path.',
		);

		return false;
	}

	/** Gives a file to a claimant. If no disk could hold it beside the others, notes a warning and gives `false`. */
	takeFile(file: string, claimant: Owner): boolean {
		if (!this.fits(file, claimant)) {
			return false;
		}

		const other = this.#files.inTheWayOf(file);

		if (other === undefined) {
			this.#files.add(file, claimant);

			return true;
		}

		this.warnings.push(
			`The ${nameOf(claimant, this.#content)} is left out: the ${nameOf(other, this.#content)} is in ` +
				`the way of ${file}, since one name cannot be both a file and a folder. Rename one of them.`,
		);

		return false;
	}

	/** Tells whether a file's path is short enough for a disk, and notes a warning if it is not. */
	fits(file: string, claimant: Owner): boolean {
		if (!isTooLong(file)) {
			return true;
		}

		this.warnings.push(
			`The ${nameOf(claimant, this.#content)} is left out: its path is too long for a disk, which ` +
				`takes ${LENGTH_LIMITS}. Shorten its slug in WordPress.`,
		);

		return false;
	}

	#ownerOf(path: string): Owner | undefined {
		if (isReservedPath(path)) {
			return 'Chisel client itself';
		}

		return (
			this.#owners.get(withoutSlash(path)) ??
			(path.endsWith('/') ? undefined : this.#owners.get(pageFile(path)))
		);
	}
}
