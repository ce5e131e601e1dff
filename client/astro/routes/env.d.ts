declare module 'virtual:chisel/view' {
	const View: (props: { page: import('../../plan/page.ts').Page }) => unknown;
	export default View;
}

declare module 'virtual:chisel/fields' {
	const schemas: import('../../prepare/fields.ts').FieldSchemas;
	export default schemas;
}

declare module 'virtual:chisel/preview-data' {
	const data: import('../../engine/preview.ts').PreviewData;
	export default data;
}

declare module 'virtual:chisel/catalog' {
	const catalog: import('../../plan/catalog/catalog.ts').Catalog;
	export default catalog;
}

declare module 'virtual:chisel/astro-functions' {
	const functions: import('../internals.ts').AstroFunctions;
	export default functions;
}

declare module 'astro:assets' {
	export const imageConfig: Parameters<import('astro').LocalImageService['transform']>[2];
	export function getConfiguredImageService(): Promise<import('astro').LocalImageService>;
}

declare namespace App {
	interface Locals {
		chisel?: { page: import('../../plan/page.ts').Page; status: number };
		/** Gives the reply that `chisel serve` would send if there were no middleware. */
		chiselStored?: () => Response;
	}
}
