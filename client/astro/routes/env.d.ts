declare module 'virtual:chisel/view' {
	const View: (props: { page: import('../../plan/page.ts').Page }) => unknown;
	export default View;
}

declare module 'virtual:chisel/preview-kit' {
	const kit: import('../preview.ts').PreviewKit;
	export default kit;
}

declare namespace App {
	interface Locals {
		chisel?: { page: import('../../plan/page.ts').Page; status: number };
	}
}
