// The entry of the bundle that `chisel serve` renders from. Whatever needs the bundle's own copy of
// Astro is here. A server also loads bundles that an earlier release compiled, so the exports stay.
import type { ImageTransform } from 'astro';
import { createApp } from 'astro/app/entrypoint';
import astroFunctions from 'virtual:chisel/astro-functions';
import { prerenderer } from '../internals.ts';

export { collectPrerenderMetadata, installRenderScope } from 'astro/app';

/** The Astro app with which `chisel serve` renders pages. */
export const app: ReturnType<typeof createApp> = createApp({ streaming: false });

export const { forgetStaticPaths, redirectPage, staticPathsOf } = prerenderer(
	astroFunctions,
	app.manifest,
);

/** Makes one size of an image with the project's image service. */
export async function transformImage(
	original: Uint8Array,
	transform: ImageTransform,
): Promise<Uint8Array> {
	const { getConfiguredImageService, imageConfig } = await import('astro:assets');
	const { src } = transform;
	const options = { ...transform, src: typeof src === 'string' ? src : src.src };

	return (
		await (await getConfiguredImageService()).transform(original, options, imageConfig, console)
	).data;
}
