// The entry point that a site's views import. Views are bundled for any host, so this module must
// not need Node.

export type * from './plan/page.ts';
export type { Body, Picture } from './prepare/content.ts';

/** Writes data as JSON that is safe inside a `<script>` element. */
export function scriptJson(data: unknown): string {
	return JSON.stringify(data).replaceAll('<', '\\u003c');
}
