import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { follow } from './support/changes.ts';
import { savePost } from './support/posts.ts';
import { startWordPress, type WordPress } from './support/wordpress.ts';

let wp: WordPress;

const SILENT = { title: null, description: null, canonical: null, image: null, noindex: false };

/** Puts a stand-in for one plugin in place of the last. */
const use = (name: string, folder = 'routes') =>
	wp.muPlugin(
		'other',
		readFileSync(join(import.meta.dirname, `fixtures/${folder}/${name}.php`), 'utf8'),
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

afterEach(() => expect(wp.phpLog()).not.toContain('] PHP '));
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

describe('ACF', () => {
	const fieldsOf = async (id: number) => (await follow(wp.url)).items.get(id)?.fields as any;
	const attach = (name: string, more = {}) =>
		wp.php<number>(`return wp_insert_attachment( $args, $args['post_title'] . '.png' );`, {
			post_title: name,
			post_mime_type: 'image/png',
			...more,
		});

	/** Gives the meta of the same values at the top, in a repeater, in a group and in flexible content. */
	const everywhere = (values: object) => ({
		rows: 1,
		sections: ['prose'],
		...Object.fromEntries(
			['', 'rows_0_', 'box_', 'sections_0_'].flatMap((prefix) =>
				Object.entries(values).map(([name, value]) => [prefix + name, value]),
			),
		),
	});
	const places = (fields: any) => [fields, fields.rows[0], fields.box, fields.sections[0]];

	beforeAll(async () => {
		use('acf');
		// Nothing announces a new must-use plugin, and this has the Site rendered again.
		await wp.php(`do_action( 'chisel_redirects_changed' );`);
	});

	test('gives only the groups that are shown in REST, and follows only their edits', async () => {
		const values = { year: 1999, cost: 'Secret' };
		const [id, locked] = [await publish('Open', values), await publish('Locked', values, 'sesame')];
		const held = await follow(wp.url);

		expect(held.items.get(id)?.fields['year']).toBe(1999);
		expect(JSON.stringify(held.items.get(id))).not.toMatch(/cost|Secret/);
		expect(held.items.get(locked)?.fields).toEqual({});

		await wp.php(`update_post_meta( $args, 'cost', 4 );`, id);
		expect((await follow(wp.url, held)).cursor).toBe(held.cursor);

		await wp.php(`update_post_meta( $args, 'box_year', 5 );`, id);
		expect((await follow(wp.url, held)).items.get(id)?.fields['box']).toMatchObject({ year: 5 });
	});

	test("leaves out a field that ACF's own filter takes out of REST", async () => {
		wp.muPlugin(
			'filter',
			`add_filter( 'acf/rest/get_fields', fn ( $fields, $of ) => 'Filtered' === get_the_title( $of['id'] )
				? wp_list_filter( $fields, array( 'name' => 'year' ), 'NOT' )
				: $fields, 10, 2 );`,
		);

		const fields = await fieldsOf(await publish('Filtered', { year: 1999, owner: 1 }));

		wp.muPlugin('filter', '');
		expect(fields).not.toHaveProperty('year');
		expect(fields.owner).toBe(1);
	});

	test('passes empty fields on as ACF has them', async () => {
		const fields = await fieldsOf(await publish('Empty', { related: '' }));

		expect(fields).toMatchObject({ year: '', related: '', owner: null, photo: false, rows: null });
		expect(Object.keys({ ...fields, ...fields.box })).not.toContain('');
	});

	test('formats rich text and embeds at any depth, each row with its own text', async () => {
		const values = everywhere({ text: 'One\n\nTwo', video: 'https://example.com/v' });
		const fields = await fieldsOf(
			await publish('Rich', { ...values, rows: 2, rows_1_text: 'Last' }),
		);

		for (const place of places(fields)) {
			expect(place).toMatchObject({
				text: '<p>One</p>\n<p>Two</p>\n',
				video: '<iframe src="https://example.com/v"></iframe>',
			});
		}

		expect(fields.rows[1].text).toBe('<p>Last</p>\n');
	});

	test('gives the fields of an options page in the same way, and follows them', async () => {
		const held = await follow(wp.url);

		await wp.php(
			`update_option( 'options_box_text', 'Call us' ); update_option( 'options_cost', 1 );`,
		);

		const fields = (await follow(wp.url, held)).site?.fields;

		expect(fields?.['box']).toMatchObject({ text: '<p>Call us</p>\n' });
		expect(fields).not.toHaveProperty('cost');
	});

	test('gives flexible content as a list when a row is switched off', async () => {
		const id = await publish('Off', {
			sections: ['prose', 'prose'],
			sections_1_year: 2,
			_sections_layout_meta: { disabled: [0] },
		});

		expect((await fieldsOf(id)).sections).toEqual([expect.objectContaining({ year: 2 })]);
	});

	test('tells nothing of a private post, a user or a private image, at any depth', async () => {
		const related = await savePost(wp, { post_title: 'Secret', post_status: 'private' });
		const open = await attach('open');
		const photo = await attach('secret', { post_status: 'private' });
		const photos = [photo, open, await attach('secret-child', { post_parent: related })];
		const id = await publish('Refers', everywhere({ related, owner: 1, photo, photos }));
		const item = (await follow(wp.url)).items.get(id);
		const described = [{ url: expect.stringContaining('open.png') }];

		expect(places(item?.fields)).toMatchObject(
			[described, [open], [open], [open]].map((left) => ({
				related,
				owner: 1,
				photo: false,
				photos: left,
			})),
		);
		expect(JSON.stringify(item)).not.toMatch(/secret|@example/i);
		expect(item?.warnings).toContainEqual(expect.stringMatching(/“rows_0_photo”.*private/));
	});

	test('follows an image whose post becomes private, and public again', async () => {
		const parent = await savePost(wp, { post_title: 'Album', post_status: 'draft' });
		const id = await publish('Borrows', {
			box_photo: await attach('lent', { post_parent: parent }),
		});
		const seen = [];

		for (const post_status of ['draft', 'private', 'publish']) {
			await wp.php('wp_update_post( $args );', { ID: parent, post_status });
			seen.push(Boolean((await fieldsOf(id)).box.photo));
		}

		expect(seen).toEqual([true, false, true]);
	});

	test('leaves out a field whose type no plugin has, and says so', async () => {
		await wp.php(`update_option( 'acf_add_on_is_gone', 1 );`);

		const id = await publish('Rated', everywhere({ stars: 5, year: 1999 }));
		const item = (await follow(wp.url)).items.get(id);

		await wp.php(`delete_option( 'acf_add_on_is_gone' );`);
		expect(places(item?.fields).map(({ year, stars }) => [year, stars])).toEqual(
			Array(4).fill([1999, undefined]),
		);
		expect(item?.warnings).toEqual([expect.stringMatching(/“stars”.*“rating”/)]);
	});
});

test("ACF's unsaved values include a seamless clone's, and not one page of a repeater", async () => {
	use('acf', 'previews');

	const meta = await wp.php(
		`return apply_filters( 'chisel_preview_meta', array(), get_post( $args[0] ), $args[1] );`,
		[await publish('Edited'), { acf: { field_clone: { field_cloned: 'New' }, field_paged: '1' } }],
	);

	expect(meta).toEqual({ cloned: ['New'] });
});

test('Elementor hides the title of a page that it builds, and follows that setting', async () => {
	use('elementor');

	const settings = { _elementor_page_settings: { hide_title: 'yes' } };
	const mode = { _elementor_edit_mode: 'builder' };
	const ids = [
		await publish('Hidden', { ...settings, ...mode }),
		await publish('Shown', mode),
		await publish('Back in the block editor', settings),
		await publish('Locked', { ...settings, ...mode }, 'sesame'),
	];
	const hidden = async () => {
		const { items } = await follow(wp.url);

		return ids.filter((id) => items.get(id)?.hidesTitle);
	};

	expect(await hidden()).toEqual([ids[0]]);

	await wp.php(
		`delete_post_meta( $args[0], '_elementor_edit_mode' );
		update_post_meta( $args[1], '_elementor_page_settings', array( 'hide_title' => 'yes' ) );`,
		ids,
	);

	expect(await hidden()).toEqual([ids[1]]);
});

test("Kadence draws its progress bar for the public site, and not on WordPress's own page", async () => {
	use('kadence');

	const id = await savePost(wp, {
		post_title: 'Bar',
		post_content: '<!-- wp:kadence/progress-bar /-->',
	});
	const ownPage = await (await fetch(`${wp.url}/?p=${id}`)).text();

	expect((await follow(wp.url)).items.get(id)?.content).toContain('"kb-progress-bar"><svg>');
	expect(ownPage).toContain('"kb-progress-bar"></div>');
});

describe('Safe Redirect Manager', () => {
	const rules = async () => (await follow(wp.url)).site?.redirectRules ?? [];
	const addRule = (from: string, to: string, status = 301, more = {}) =>
		wp.php<number>('return wp_insert_post( wp_slash( $args ) );', {
			post_type: 'redirect_rule',
			post_status: 'publish',
			meta_input: {
				_redirect_rule_from: from,
				_redirect_rule_to: to,
				_redirect_rule_status_code: status,
				...more,
			},
		});

	beforeAll(() => use('safe-redirect-manager'));
	afterEach(() =>
		wp.php(`foreach ( get_posts( 'post_type=redirect_rule&numberposts=-1' ) as $rule ) {
			wp_delete_post( $rule->ID, true );
		}`),
	);

	test('gives rules that match what its own do', async () => {
		const regex = { _redirect_rule_from_regex: 1 };

		await addRule('/old', '/new', 0);
		await addRule('/gone', '', 410);
		await addRule('/news/*', '/blog/*');
		await addRule('/shop/*/', 'http://example.com/', 307, { _force_https: 1 });
		await addRule('^/id/(\\d+)/', '/n/$1', 301, regex);
		await addRule('/a|/b', 'https://example.com/', 301, regex);

		expect(await rules()).toEqual([
			{ from: '/old', to: '/new', status: 302 },
			{ from: '/gone', to: null, status: 410 },
			{ from: '/news', to: '/blog/', status: 301 },
			{ from: '^/news/(.*)', to: '/blog/$1', status: 301, regex: true },
			{ from: '/shop', to: 'https://example.com/', status: 307 },
			{ from: '^/shop/(.*)', to: 'https://example.com/', status: 307, regex: true },
			{ from: '^/id/(\\d+)', to: '/n/$1', status: 301, regex: true },
			{ from: '^.*?(?:/a|/b).*', to: 'https://example.com/', status: 301, regex: true },
		]);
	});

	test('follows a rule as it is edited, withdrawn, published and deleted', async () => {
		const id = await addRule('/old', '/new');
		const targets = [(await rules())[0]?.to];

		for (const edit of [
			`update_post_meta( $args, '_redirect_rule_to', '/newer' );`,
			`wp_update_post( array( 'ID' => $args, 'post_status' => 'draft' ) );`,
			`wp_publish_post( $args );`,
			`wp_delete_post( $args, true );`,
		]) {
			await wp.php(edit, id);
			targets.push((await rules())[0]?.to);
		}

		expect(targets).toEqual(['/new', '/newer', undefined, '/newer', undefined]);
	});
});

describe('Polylang', () => {
	const write = async (language: string, post_title: string, more = {}) => {
		const id = await savePost(wp, { post_title, ...more });

		await wp.php(`wp_set_object_terms( $args[0], $args[1], 'language' );`, [id, language]);

		return id;
	};

	/** Makes a group of translations as Polylang does: the term, its objects, and last the list of IDs. */
	const link = (taxonomy: string, ids: Record<string, number>) =>
		wp.php<number>(
			`list( $taxonomy, $ids ) = $args;
			$group = wp_insert_term( uniqid( 'pll_' ), $taxonomy )['term_id'];
			foreach ( $ids as $id ) {
				wp_set_object_terms( $id, $group, $taxonomy );
			}
			wp_update_term( $group, $taxonomy, array( 'description' => serialize( $ids ) ) );
			return $group;`,
			[taxonomy, ids],
		);
	const french = async () => (await follow(wp.url)).site?.languages?.[1];

	beforeAll(async () => {
		use('polylang');
		// A change of language renders every item again, so the other tests' posts go.
		await wp.php(`
			foreach ( get_posts( 'numberposts=-1&fields=ids' ) as $id ) {
				wp_delete_post( $id, true );
			}
			wp_insert_term( 'English', 'language', array( 'slug' => 'en' ) );
			wp_insert_term( 'Français', 'language', array( 'slug' => 'fr' ) );`);
	});

	test('lists its languages, the default one first, and follows their names and strings', async () => {
		expect((await follow(wp.url)).site?.languages).toMatchObject([
			{ slug: 'en', label: 'English', language: 'en-US', folder: '/' },
			{ slug: 'fr', label: 'Français', language: 'fr-FR', folder: '/fr/' },
		]);

		const term = `get_term_by( 'slug', 'fr', 'language' )->term_id`;

		await wp.php(`wp_update_term( ${term}, 'language', array( 'name' => 'French' ) );`);
		expect((await french())?.label).toBe('French');

		await wp.php(`update_term_meta( ${term}, get_option( 'blogname' ), 'Le site' );
			do_action( 'pll_save_strings_translations' );`);
		expect((await french())?.name).toBe('Le site');
	});

	test('gives each language its own front page and menu', async () => {
		const page = { post_type: 'page' };
		const [en, fr] = [await write('en', 'Home', page), await write('fr', 'Accueil', page)];

		await link('post_translations', { en, fr });
		await wp.php(
			`update_option( 'show_on_front', 'page' ); update_option( 'page_on_front', $args );`,
			en,
		);
		expect((await french())?.frontPage).toBe(fr);

		const menu = await wp.php<number>(`
			$menu = wp_create_nav_menu( 'Principal' );
			wp_update_nav_menu_item( $menu, 0, array( 'menu-item-title' => 'Ici', 'menu-item-url' => '/', 'menu-item-status' => 'publish' ) );
			return $menu;`);

		await follow(wp.url);
		await wp.php(
			`update_option( 'polylang', array( 'nav_menus' => array( get_stylesheet() => $args ) ) );`,
			{ primary: { fr: menu } },
		);
		expect((await french())?.menus).toMatchObject([{ name: 'Principal', locations: ['primary'] }]);
	});

	test('follows translations as they are linked and withdrawn', async () => {
		const [en, fr] = [await write('en', 'Hello'), await write('fr', 'Salut')];
		const translations = async () => (await follow(wp.url)).items.get(en)?.translations;

		expect((await follow(wp.url)).items.get(fr)).toMatchObject({
			language: 'fr',
			path: '/fr/salut/',
		});
		expect(await translations()).toEqual({});

		await link('post_translations', { en, fr });
		expect(await translations()).toEqual({ fr });

		await wp.php('wp_update_post( $args );', { ID: fr, post_status: 'draft' });
		expect(await translations()).toEqual({});
	});

	test("follows a category's language and translations", async () => {
		const [en, fr] = await wp.php<[number, number]>(
			`return array( wp_insert_term( 'Cats', 'category' )['term_id'], wp_insert_term( 'Chats', 'category' )['term_id'] );`,
		);
		const category = async () =>
			(await follow(wp.url)).site?.taxonomies
				.flatMap(({ terms }) => terms)
				.find(({ id }) => id === fr);

		await write('en', 'Both', { post_category: [en, fr] });
		await follow(wp.url);
		await wp.php(
			`wp_set_object_terms( $args[0], 'pll_en', 'term_language' );
			wp_set_object_terms( $args[1], 'pll_fr', 'term_language' );`,
			[en, fr],
		);
		expect(await category()).toMatchObject({ language: 'fr', translations: {} });

		await link('term_translations', { en, fr });
		expect((await category())?.translations).toEqual({ en });
	});

	test("renders an item directly in the item's language, and then leaves that language", async () => {
		wp.muPlugin(
			'probe',
			`add_filter( 'chisel_visits_item', '__return_false' );
			add_shortcode( 'probe', fn () => implode( ' ', array(
				PLL()->curlang->slug ?? 'none',
				PLL()->strings,
				...wp_list_pluck( get_posts( 's=Probe&orderby=ID&order=ASC' ), 'post_name' ),
			) ) );`,
		);

		const content = { post_content: '[probe]' };
		const ids = [
			await write('en', 'Probe A', content),
			await write('fr', 'Probe B', content),
			await savePost(wp, { post_title: 'Probe C', ...content }),
		];
		const { items } = await follow(wp.url);

		wp.muPlugin('probe', '');
		expect(ids.map((id) => items.get(id)?.content.replace(/<.+?>/g, '').trim())).toEqual([
			'en en_US probe-a',
			'fr fr_FR probe-b',
			'none en_US probe-a probe-b probe-c',
		]);
	});
});
