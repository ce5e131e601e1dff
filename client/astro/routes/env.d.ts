declare module 'virtual:chisel/view' {
	const View: (props: { page: import('../../plan/page.ts').Page }) => unknown;
	export default View;
}

declare module 'virtual:chisel/preview-data' {
	const data: import('../../engine/preview.ts').PreviewData;
	export default data;
}

declare namespace App {
	interface Locals {
		chisel?: { page: import('../../plan/page.ts').Page; status: number };
	}
}
