/** Loads a WordPress export as WordPress's importer would, with generated files for its attachments. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Element } from 'domhandler';
import { getElementsByTagName, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import sharp from 'sharp';
import type { WordPress } from './wordpress.ts';

const IMPORT = `
	require_once ABSPATH . 'wp-admin/includes/admin.php';
	wp_set_current_user( 1 );
	wp_defer_term_counting( true );
	update_option( 'blogname', $args['name'] );
	update_option( 'blogdescription', $args['tagline'] );

	$terms = array();
	foreach ( $args['terms'] as $term ) {
		$parent = get_term_by( 'slug', $term['parent'], $term['taxonomy'] );
		$made   = wp_insert_term( $term['name'], $term['taxonomy'], array(
			'slug'        => $term['slug'],
			'description' => $term['description'],
			'parent'      => $parent ? $parent->term_id : 0,
		) );
		$terms[ $term['id'] ] ??= is_wp_error( $made ) ? (int) $made->get_error_data() : $made['term_id'];
	}

	// Revisions and the like must not take an ID that a later item needs.
	$wpdb->query( "ALTER TABLE $wpdb->posts AUTO_INCREMENT = 10000" );

	foreach ( $args['items'] as $item ) {
		$fields = $item['fields'];
		$meta   = $item['meta'];

		if ( 'taxonomy' === ( $meta['_menu_item_type'] ?? '' ) ) {
			$meta['_menu_item_object_id'] = $terms[ $meta['_menu_item_object_id'] ] ?? 0;
		}

		$fields['meta_input'] = array_map( 'maybe_unserialize', $meta );

		if ( $item['file'] ) {
			$fields['post_mime_type'] = wp_check_filetype( $item['file'] )['type'];
			$id = wp_insert_attachment( wp_slash( $fields ), $item['file'], $fields['post_parent'], true );
			wp_attachment_is_image( $id ) && wp_generate_attachment_metadata( $id, $item['file'] );
		} else {
			$id = wp_insert_post( wp_slash( $fields ), true );
		}

		if ( is_wp_error( $id ) ) {
			throw new Exception( $fields['post_title'] . ': ' . $id->get_error_message() );
		}

		foreach ( $item['terms'] as $taxonomy => $slugs ) {
			wp_set_object_terms( $id, $slugs, $taxonomy );
		}

		$item['sticky'] && stick_post( $id );
	}

	wp_defer_term_counting( false );`;

const all = (name: string, parent: Element) => getElementsByTagName(name, parent.children, false);

function text(parent: Element, name: string): string {
	return textContent(all(name, parent).slice(0, 1));
}

function termsOf(channel: Element) {
	const read = (tag: string, slug: string, name: string, taxonomy?: string) =>
		all(`wp:${tag}`, channel).map((term) => ({
			id: text(term, 'wp:term_id'),
			taxonomy: taxonomy ?? text(term, 'wp:term_taxonomy'),
			slug: text(term, `wp:${slug}`),
			name: text(term, `wp:${name}`),
			parent: text(term, `wp:${tag}_parent`),
			description: text(term, `wp:${tag}_description`),
		}));

	return [
		...read('category', 'category_nicename', 'cat_name', 'category'),
		...read('tag', 'tag_slug', 'tag_name', 'post_tag'),
		...read('term', 'term_slug', 'term_name'),
	];
}

/** A picture of the size in its name, or a few bytes for a document, a sound or a film. */
async function generate(file: string): Promise<void> {
	mkdirSync(dirname(file), { recursive: true });

	if (!['.jpg', '.png', '.gif'].includes(extname(file))) {
		return writeFileSync(file, `${file.endsWith('.pdf') ? '%PDF-1.4\n' : ''}${basename(file)}`);
	}

	const usual = file.includes('vertical') ? [300, 580] : [800, 600];
	const [width, height] = /(\d{3,4})x(\d{3})/.exec(basename(file))?.slice(1).map(Number) ?? usual;
	const hue = [...basename(file)].reduce((sum, letter) => sum + letter.charCodeAt(0) * 7, 0) % 360;
	const picture = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
		<rect width="100%" height="100%" fill="hsl(${hue}, 35%, 70%)"/>
		<circle cx="70%" cy="35%" r="12%" fill="#fff6e0"/>
		<ellipse cx="30%" cy="105%" rx="70%" ry="45%" fill="hsl(${hue}, 30%, 35%)"/>
	</svg>`;

	await sharp(Buffer.from(picture)).toFile(file);
}

/** Gives the items as the export has them. Links to the exporting site now go to `wp`. */
export async function loadWxr(wp: WordPress, path: string) {
	const xml = readFileSync(path, 'utf8');
	const document = parseDocument(xml, { xmlMode: true });
	const channel = getElementsByTagName('channel', document)[0]!;
	const home = text(channel, 'wp:base_blog_url');
	const files = new URL(textContent(getElementsByTagName('wp:attachment_url', channel, true, 1)));
	const uploads = join(wp.dir, 'wp-content/uploads');
	const moved = (value: string) =>
		value
			.replaceAll(files.origin, `${wp.url}/wp-content/uploads`)
			.replaceAll(home, wp.url)
			.replaceAll(home.replace('https:', 'http:'), wp.url);

	const items = all('item', channel).map((item) => {
		const url = text(item, 'wp:attachment_url');
		const terms = Object.groupBy(all('category', item), ({ attribs }) => attribs.domain!);
		const meta = all('wp:postmeta', item)
			.map((pair) => [text(pair, 'wp:meta_key'), moved(text(pair, 'wp:meta_value'))])
			.filter(([key]) => key !== 'enclosure');

		return {
			file: url && join(uploads, new URL(url).pathname),
			sticky: text(item, 'wp:is_sticky') === '1',
			meta: Object.fromEntries(meta),
			terms: Object.fromEntries(
				Object.entries(terms).map(([name, list]) => [name, list!.map((t) => t.attribs.nicename)]),
			),
			fields: {
				import_id: Number(text(item, 'wp:post_id')),
				post_type: text(item, 'wp:post_type'),
				post_status: text(item, 'wp:status'),
				post_title: text(item, 'title'),
				post_name: text(item, 'wp:post_name'),
				post_content: moved(text(item, 'content:encoded')),
				post_excerpt: text(item, 'excerpt:encoded'),
				post_date: text(item, 'wp:post_date'),
				post_parent: Number(text(item, 'wp:post_parent')),
				post_password: text(item, 'wp:post_password'),
				menu_order: Number(text(item, 'wp:menu_order')),
			},
		};
	});

	// Content also links to files that are not attachments.
	const linked = xml.split(files.origin).flatMap((rest) => /^\/[\w/-]+\.\w+/.exec(rest) ?? []);

	await Promise.all([...new Set(linked)].map((file) => generate(join(uploads, file))));
	await wp.php(IMPORT, {
		name: text(channel, 'title'),
		tagline: text(channel, 'description'),
		terms: termsOf(channel),
		items,
	});

	return items.map(({ fields }) => fields);
}
