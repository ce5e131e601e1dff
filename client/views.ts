// What a site's views import. It is bundled for any host, so nothing here may need Node.

export type * from './plan/page.ts';
export type { Body, Picture } from './prepare/content.ts';

/** JSON that cannot end the `<script>` element around it. */
export function scriptJson(data: unknown): string {
	return JSON.stringify(data).replaceAll('<', '\\u003c');
}
