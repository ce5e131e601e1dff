/** Content that is hard on a site: odd titles, every alignment, nested pages and hidden text. */
import { jpeg, PDF } from '../../client/prepare/tests/images.ts';
import { block, paragraph, upload, type Upload } from './blocks.ts';
import type { WordPress } from './wordpress.ts';

const PROSE =
	'The tide went out at four, and we walked the flats as far as the wreck, counting curlews and arguing about whose turn it was to carry the flask.';

const UNBROKEN = 'Harbourmastersdaughtersseaworthinesscertificationandmooringpermitapplication';

/** A parent is named by its slug, and comes before its children. */
const SAVE = `
	wp_set_current_user( 1 );
	update_option( 'blogname', 'Salt & Tar: notes from the north shore' );
	update_option( 'blogdescription', 'Tides, boats & “weather”' );

	$parent = 0;
	foreach ( array( 'Coast', 'Estuaries & creeks', 'Mud' ) as $name ) {
		$parent = wp_insert_term( $name, 'category', compact( 'parent' ) )['term_id'];
	}

	// More categories than the navigation has room for.
	foreach ( range( 0, 13 ) as $force ) {
		wp_insert_term( "Force $force", 'category' );
	}

	$ids = array();
	foreach ( $args as $item ) {
		$item['post_parent'] = $ids[ $item['parent'] ?? '' ] ?? 0;
		$id = wp_insert_post( wp_slash( $item ), true );

		if ( is_wp_error( $id ) ) {
			return $id;
		}

		$ids[ $item['post_name'] ] = $id;
		isset( $item['categories'] ) && wp_set_object_terms( $id, $item['categories'], 'category' );
	}

	stick_post( $ids['pinned'] );`;

const div = (name: string, attributes: object, classes: string, ...inner: string[]) =>
	block(name, attributes, `<div class="wp-block-${name} ${classes}">${inner.join('')}</div>`);

const alignClass = (align?: string) => (align ? `align${align}` : '');

function figure({ id, url }: Upload, align?: string, caption = ''): string {
	const figcaption = caption && `<figcaption class="wp-element-caption">${caption}</figcaption>`;
	const img = `<img src="${url}" alt="A buoy" class="wp-image-${id}"/>`;

	return block(
		'image',
		{ id, align },
		`<figure class="wp-block-image ${alignClass(align)}">${img}${figcaption}</figure>`,
	);
}

function columns(): string[] {
	const column = (...inner: string[]) => div('column', {}, '', ...inner);
	const row = (align: string | undefined, ...inner: string[]) =>
		div('columns', { align }, alignClass(align), ...inner);
	const [long, short] = [column(paragraph(PROSE)), column(paragraph('Ebb'))];
	const narrow = `<div class="wp-block-column" style="flex-basis:25%">${paragraph(UNBROKEN)}</div>`;

	return [
		row(undefined, long, short),
		row('wide', short, long, column(), short, long),
		row('full', block('column', { width: '25%' }, narrow), column(row(undefined, short, long))),
		div('columns', { isStackedOnMobile: false }, 'is-not-stacked-on-mobile', short, long, short),
	];
}

function galleries(pictures: Upload[]): string[] {
	const gallery = (count: number, imageCrop: boolean, align?: string) => {
		const classes = `columns-${count} ${imageCrop ? 'is-cropped' : ''} ${alignClass(align)}`;
		const figures = [...pictures, ...pictures].map((each) => figure(each)).slice(1);

		return block(
			'gallery',
			{ columns: count, imageCrop, align },
			`<figure class="wp-block-gallery has-nested-images ${classes}">${figures.join('')}</figure>`,
		);
	};

	return [gallery(3, true), gallery(2, false), gallery(5, true, 'wide'), gallery(4, true, 'full')];
}

function covers({ id, url }: Upload): string[] {
	return [undefined, 'left', 'wide', 'full'].flatMap((align) => [
		div(
			'cover',
			{ id, url, align, dimRatio: 50 },
			alignClass(align),
			'<span aria-hidden="true" class="wp-block-cover__background has-background-dim"></span>',
			`<img class="wp-block-cover__image-background wp-image-${id}" alt="" src="${url}" data-object-fit="cover"/>`,
			`<div class="wp-block-cover__inner-container">${paragraph(align ? 'Fog' : PROSE)}</div>`,
		),
		paragraph(PROSE),
	]);
}

function buttons(): string[] {
	const button = (label: string, classes = '') =>
		div(
			'button',
			{},
			classes,
			`<a class="wp-block-button__link wp-element-button" href="/valley/">${label}</a>`,
		);
	const group = (layout: object, ...inner: string[]) =>
		div('buttons', { layout: { type: 'flex', ...layout } }, '', ...inner);

	return [
		group({}, button('Cast off'), button('Stay ashore', 'is-style-outline'), button(PROSE)),
		group({ justifyContent: 'right' }, button('Starboard')),
		group(
			{ justifyContent: 'center', orientation: 'vertical' },
			button('Up'),
			button('Down below'),
		),
		group({}, button('Half', 'has-custom-width wp-block-button__width-50')),
	];
}

function alignedImages(wide: Upload, small: Upload): string[] {
	return [
		...['left', 'right', 'center'].map((align) => figure(small, align, `To the ${align}`)),
		...[undefined, 'wide', 'full'].map((align) => figure(wide, align, PROSE)),
	].flatMap((each) => [paragraph(PROSE), each]);
}

function manyBlocks(wide: Upload, small: Upload, chart: Upload): string[] {
	const cells = Array.from({ length: 14 }, (_, hour) => `<td>${hour}:00&nbsp;high&nbsp;water</td>`);

	return [
		block('heading', {}, '<h2 class="wp-block-heading">Stores &amp; spares</h2>'),
		block('paragraph', { dropCap: true }, `<p class="has-drop-cap">${PROSE}</p>`),
		block('list', {}, '<ul class="wp-block-list"><li>Rope<ol><li>Thick</li></ol></li></ul>'),
		block(
			'quote',
			{},
			`<blockquote class="wp-block-quote">${paragraph(PROSE)}<cite>The mate</cite></blockquote>`,
		),
		block(
			'table',
			{},
			`<figure class="wp-block-table"><table><tbody><tr>${cells.join('')}</tr></tbody></table></figure>`,
		),
		block(
			'code',
			{},
			`<pre class="wp-block-code language-js"><code>const ${UNBROKEN} = 1 &lt; 2;</code></pre>`,
		),
		block('separator', {}, '<hr class="wp-block-separator"/>'),
		div('file', { id: chart.id, href: chart.url }, '', `<a href="${chart.url}">The chart</a>`),
		`<p><img class="alignright" src="${small.url}" alt="" width="120" height="120"/>${PROSE}</p>`,
		figure(wide),
		covers(wide)[0]!,
		galleries([wide, small])[0]!,
		buttons()[0]!,
	];
}

/** Fills a WordPress with the content. Gives the fields of each post and page. */
export async function addAwkwardContent(wp: WordPress) {
	const wide = await upload(wp, 'estuary.jpg', await jpeg(1500, 500));
	const tall = await upload(wp, 'mast.jpg', await jpeg(240, 620, 'orange'));
	const small = await upload(wp, 'buoy.jpg', await jpeg(120, 120, 'red'));
	const chart = await upload(wp, 'chart.pdf', PDF);

	const post = (post_name: string, post_title: string, blocks = [paragraph(PROSE)], more = {}) => ({
		post_name,
		post_title,
		post_content: blocks.join('\n'),
		post_status: 'publish',
		post_password: '',
		...more,
	});
	const page = (slug: string, title: string, parent?: string) =>
		post(slug, title, undefined, { post_type: 'page', parent });

	const links = [
		`${wp.url}/valley/village/`,
		'/?page_id=999999',
		'/sunk/',
		`${wp.url}/category/coast/`,
		tall.url,
	];

	const items = [
		page('valley', 'Valley'),
		page('village', 'Village', 'valley'),
		page('bakery', 'Bakery', 'village'),
		page('chapel', 'Chapel', 'village'),
		page('woods', 'Woods & the long way round, by the old lime kilns', 'valley'),
		page('маяк', 'Маяк'),
		page('港', '港', 'маяк'),

		...Array.from({ length: 21 }, (_, day) =>
			post(`log-${day + 1}`, `Log ${day + 1}`, [paragraph(`We lit the lantern. ${PROSE}`)], {
				categories: [['coast', 'estuaries-creeks', 'mud'][day % 3], `force-${day % 14}`],
			}),
		),
		post('pinned', 'Pinned: the ferry times', [paragraph('The ferry leaves on the hour.')]),
		post('plain', 'A plain post', [paragraph(PROSE), paragraph(PROSE)]),
		post('many-blocks', 'Many blocks', manyBlocks(wide, small, chart)),
		post('columns', 'Columns', columns()),
		post('galleries', 'Galleries', galleries([wide, tall, small])),
		post('covers', 'Covers', covers(wide)),
		post('buttons', 'Buttons', buttons()),
		post('images', 'Images', alignedImages(wide, small)),
		post('split', 'In three parts', [
			'Outward',
			'<!--more-->Aground',
			'<!--nextpage-->Kedging home',
		]),
		post(
			'links',
			'Links',
			links.map((url) => paragraph(`<a href="${url}">A link</a>`)),
		),
		post('wide-picture', 'A wide picture', undefined, { meta_input: { _thumbnail_id: wide.id } }),
		post('tall-picture', 'A tall picture', undefined, { meta_input: { _thumbnail_id: tall.id } }),
		post('empty', 'Nothing to say', []),
		post('untitled', ''),
		post('markup', '<em>Fore</em> & <strong>aft</strong>: "1 < 2" ⚓'),
		post('مرسى', 'مرسى القوارب'),
		post('unbroken', UNBROKEN, [paragraph(UNBROKEN)], {
			tags_input: [UNBROKEN, ...PROSE.split(/\W+/).filter((word) => word.length > 4)],
		}),

		post('locked', 'Locked', ['The key is under the third pot.'], { post_password: 'open' }),
		post('draft', 'Draft', ['Half a thought about herring.'], { post_status: 'draft' }),
		post('private', 'Private', ['What we paid for the dinghy.'], { post_status: 'private' }),
		post('later', 'Later', ['The regatta is called off.'], {
			post_status: 'future',
			post_date: '2099-06-01 09:00:00',
		}),
	].map((item, index) => ({
		post_date: new Date(Date.UTC(2021, 0, index + 1)).toISOString().slice(0, 10),
		...item,
	}));

	await wp.php(SAVE, items);

	return items;
}
