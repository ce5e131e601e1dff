// The entry point that a site's views import. Views are bundled for any host, so this module must
// not need Node.

import type { Card, ItemCard, ItemPage, OwnPage, Page } from './plan/page.ts';

export type { BlockProps } from './plan/pages/blocks.ts';
export type * from './plan/page.ts';
export type { Body, Picture } from './prepare/content.ts';
export { type Translate, translator } from './words/translator.ts';
export type { Words } from './words/words.ts';

/** Tells whether a page or a card is of an item of one post type, whose `fields` are then typed. */
export function hasType<Type extends string>(
	page: Page | OwnPage,
	type: Type,
): page is ItemPage<Type> & Page;
export function hasType<Type extends string>(card: Card, type: Type): card is ItemCard<Type>;
export function hasType(value: object, type: string): boolean {
	return 'type' in value && value.type === type;
}

/** Writes data as JSON that is safe inside a `<script>` element. */
export function scriptJson(data: unknown): string {
	return JSON.stringify(data).replaceAll('<', '\\u003c');
}
