/** The longest name of one file or folder that common disks take. */
const MOST_NAME_BYTES = 255;

/** The longest path on the site. Linux takes 4,096 bytes and macOS 1,024, the site's own folder included. */
const MOST_PATH_BYTES = process.platform === 'darwin' ? 750 : 3000;

/** The rule that `isTooLong()` applies, for messages. */
export const LENGTH_LIMITS =
	`at most ${MOST_NAME_BYTES} bytes between two slashes, ` +
	`and ${MOST_PATH_BYTES.toLocaleString('en')} in all`;

/** Tells whether a disk would refuse a file of the site for the length of its path. */
export function isTooLong(file: string): boolean {
	const bytes = Buffer.byteLength(file);

	if (bytes <= MOST_NAME_BYTES) {
		return false;
	}

	return (
		bytes > MOST_PATH_BYTES ||
		file.split('/').some((name) => Buffer.byteLength(name) > MOST_NAME_BYTES)
	);
}

/** Records who needs each file and folder of the site, since one name cannot be both on a disk. */
export class FileTree<Owner> {
	readonly #files = new Map<string, Owner>();
	readonly #folders = new Map<string, Owner>();

	add(file: string, owner: Owner): void {
		this.#files.set(file, owner);

		for (const folder of foldersOf(file)) {
			this.#folders.set(folder, this.#folders.get(folder) ?? owner);
		}
	}

	/** Finds who has a folder where a file must go, or a file where one of its folders must go. */
	inTheWayOf(file: string): Owner | undefined {
		const blocked = foldersOf(file).find((folder) => this.#files.has(folder));

		return blocked ? this.#files.get(blocked) : this.#folders.get(file);
	}
}

/** Lists the folders that a file is in: `/a` and `/a/b` for `/a/b/index.html`. */
function foldersOf(file: string): string[] {
	const folders = [];

	for (let end = file.indexOf('/', 1); end > 0; end = file.indexOf('/', end + 1)) {
		folders.push(file.slice(0, end));
	}

	return folders;
}
