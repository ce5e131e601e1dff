import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ImageTransform } from 'astro';
import { BUNDLE } from '../astro/bundle-parts.ts';
import { sizeOf } from '../engine/files.ts';
import { getOrSet } from '../plan/lazy.ts';
import { PermanentError, request } from '../wordpress/request.ts';
import type { CompiledApp } from './compiled-app.ts';
import type { Bundle } from './compiler.ts';
import type { Copy } from './staging.ts';

/** One size of an image, as `<Image>` asks for it. */
export interface StaticImage {
	hash: string;
	/** The image's path among the project's files, or its URL. */
	originalPath: string;
	finalPath: string;
	transform: ImageTransform;
}

const DOWNLOAD = { timeoutMs: 20_000, retries: 1, redirect: 'manual' } as const;

/** Makes the files behind `<Image>` and `getImage()`, as a build does. Each is made once for a bundle. */
export class PageImages {
	readonly #bundle: Bundle;
	readonly #app: CompiledApp;
	readonly #making = new Map<string, Promise<void>>();

	constructor(bundle: Bundle, app: CompiledApp) {
		this.#bundle = bundle;
		this.#app = app;
	}

	async make(images: StaticImage[]): Promise<Copy[]> {
		const copies = [];

		for (const image of images) {
			const file = join(this.#bundle.folder, BUNDLE.images, image.finalPath);
			const write = (): Promise<void> =>
				this.#write(image, file).finally(() => this.#making.delete(file));

			if (!sizeOf(file)) {
				await getOrSet(this.#making, file, write);
			}

			copies.push({ path: image.finalPath, digest: 'named', copyOf: file });
		}

		return copies;
	}

	/** Lists the imported images that a page shows as they are. A build leaves the others out. */
	originalsIn(body: Uint8Array | undefined): Copy[] {
		const { originals, folder } = this.#bundle;
		const text = originals.length > 0 && body ? new TextDecoder().decode(body) : '';

		return originals
			.filter((path) => text.includes(path) || text.includes(encodeURI(path)))
			.map((path) => ({ path, digest: 'named', copyOf: join(folder, BUNDLE.projectFiles, path) }));
	}

	async #write({ originalPath, transform }: StaticImage, file: string): Promise<void> {
		const original = /^https?:/.test(originalPath)
			? await download(originalPath)
			: await readFile(join(this.#bundle.folder, BUNDLE.projectFiles, originalPath));

		await mkdir(dirname(file), { recursive: true });
		await writeFile(`${file}.part`, await this.#app.transformImage(original, transform));
		await rename(`${file}.part`, file);
	}
}

/** Astro asks for a remote image only from the hosts that its config allows, so no redirect is followed. */
function download(url: string): Promise<Uint8Array> {
	return request(url, DOWNLOAD, async (response) => {
		if (!response.ok) {
			throw new PermanentError(`The image ${url} answered ${response.status}.`);
		}

		return response.bytes();
	});
}
