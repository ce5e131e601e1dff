import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { follow } from './support/changes.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;

const SILENT = { title: null, description: null, canonical: null, image: null, noindex: false };

/** Puts a stand-in for one plugin in place of the last. */
const use = (name: string) =>
	wp.muPlugin(
		'other',
		readFileSync(join(import.meta.dirname, `fixtures/routes/${name}.php`), 'utf8'),
	);

const publish = (post_title: string, meta_input = {}, post_password = '') =>
	wp.php<number>('kses_remove_filters(); return wp_insert_post( $args, true );', {
		post_title,
		post_content: 'Body',
		post_status: 'publish',
		post_password,
		meta_input,
	});

beforeAll(async () => {
	wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
});

afterAll(() => wp.stop());

test('the meta of an SEO plugin that is gone says nothing', async () => {
	const id = await publish('Old', { _yoast_wpseo_title: 'Old', rank_math_robots: ['noindex'] });

	expect((await follow(wp.url)).items.get(id)?.seo).toEqual(SILENT);
});

describe.each([
	{
		plugin: 'yoast',
		meta: {
			_yoast_wpseo_title: 'Own %%title%%',
			_yoast_wpseo_metadesc: 'About %%excerpt%%',
			_yoast_wpseo_canonical: 'https://example.com/first/',
			'_yoast_wpseo_opengraph-image': 'https://example.com/a.jpg',
			'_yoast_wpseo_meta-robots-noindex': '1',
			_yoast_wpseo_focuskw: 'Strategy',
		},
		option: 'wpseo_titles',
		defaults: { 'title-post': '%%title%% | %%excerpt%%', 'noindex-post': true },
		index: ['_yoast_wpseo_meta-robots-noindex', '2'],
	},
	{
		plugin: 'rank-math',
		meta: {
			rank_math_title: 'Own %title%',
			rank_math_description: 'About %excerpt%',
			rank_math_canonical_url: 'https://example.com/first/',
			rank_math_facebook_image: 'https://example.com/a.jpg',
			rank_math_robots: ['noindex'],
		},
		option: 'rank-math-options-titles',
		defaults: { pt_post_title: '%title% | %excerpt%', robots_global: ['noindex'] },
		index: ['rank_math_robots', ['index']],
	},
])('$plugin', ({ plugin, meta, option, defaults, index }) => {
	beforeAll(() => use(plugin));

	test("gives a post's own values, as plain text", async () => {
		const id = await publish('Q & A', meta);
		const item = (await follow(wp.url)).items.get(id);

		expect(item?.fields).toEqual({});
		expect(item?.seo).toEqual({
			title: 'Own Q & A',
			description: 'About Body',
			canonical: 'https://example.com/first/',
			image: 'https://example.com/a.jpg',
			noindex: true,
		});
	});

	test('follows its defaults and its meta, and quotes no protected text', async () => {
		const open = await publish('Open');
		const locked = await publish('Locked', meta, 'sesame');
		const bare = await publish('Bare', {}, 'sesame');
		let held = await follow(wp.url);

		await wp.php('update_option( ...$args );', [option, defaults]);
		held = await follow(wp.url, held);

		expect(held.items.get(open)?.seo).toEqual({ ...SILENT, title: 'Open | Body', noindex: true });
		expect(held.items.get(locked)?.seo.description).toBeNull();
		expect(held.items.get(bare)?.seo.title).toBe('Bare |');

		await wp.php('update_post_meta( ...$args );', [open, ...index]);

		expect((await follow(wp.url, held)).items.get(open)?.seo.noindex).toBe(false);
	});
});

test('ACF gives only groups that are shown in REST, and expands files but not posts', async () => {
	use('acf');

	const values = { related: 1, photo: 2, cost: 3 };
	const [id, locked] = [await publish('Open', values), await publish('Locked', values, 'sesame')];
	const held = await follow(wp.url);

	expect(held.items.get(id)?.fields).toEqual({ related: 'light 1', photo: 'standard 2' });
	expect(held.items.get(locked)?.fields).toEqual({});

	await wp.php(`update_post_meta( $args, 'cost', 4 );`, id);
	expect((await follow(wp.url, held)).cursor).toBe(held.cursor);

	await wp.php(`update_post_meta( $args, 'photo', 5 );`, id);
	expect((await follow(wp.url, held)).items.get(id)?.fields['photo']).toBe('standard 5');
	expect(wp.phpLog()).toBe('');
});
