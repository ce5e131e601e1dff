<?php
/**
 * Fills an empty WordPress with posts of 16 blocks, each with a category, three tags and a featured
 * image of its own. It writes straight to the tables: 20,000 ordinary saves would take minutes.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Bench;

const CATEGORIES = 20;
const TAGS       = 200;
const FIRST_ID   = 1000;
const VOCABULARY = 20000;

/**
 * One word of the vocabulary, made of syllables.
 */
function word( int $number ): string {
	$syllable = 'bdfghklmnprstvwz'[ $number % 16 ] . 'aeiou'[ intdiv( $number, 16 ) % 5 ];

	return $number < 80 ? $syllable : $syllable . word( intdiv( $number, 80 ) );
}

/**
 * Seeded words. Each is as likely as any other, which gives a search index more work than real text does.
 */
function words( int $amount ): string {
	// phpcs:ignore WordPress.WP.AlternativeFunctions.rand_mt_rand -- It must be seeded.
	return ucfirst( implode( ' ', array_map( fn () => word( mt_rand( 1, VOCABULARY ) ), range( 1, $amount ) ) ) );
}

/**
 * One block, as the editor saves it.
 */
function block( string $name, string $html, string $attributes = '' ): string {
	return "<!-- wp:$name " . ltrim( "$attributes " ) . "-->\n$html\n<!-- /wp:$name -->\n\n";
}

/**
 * Sixteen blocks, inner ones counted. Every tenth post has code.
 */
function content( int $number, int $image ): string {
	$paragraph = fn ( string $end = '' ) => block( 'paragraph', '<p>' . words( 70 ) . ".$end</p>" );
	$heading   = fn () => block( 'heading', '<h2 class="wp-block-heading">' . words( 5 ) . '</h2>' );
	$item      = fn () => block( 'list-item', '<li>' . words( 10 ) . '</li>' );
	$url       = wp_get_upload_dir()['baseurl'] . "/2024/01/photo-$number-1024x683.jpg";
	$code      = "<pre class=\"wp-block-code language-js\"><code>const posts = await load($number);\n"
		. "for (const post of posts) {\n\tconsole.log(post.title);\n}</code></pre>";

	return $paragraph()
		. $paragraph( ' <a href="' . home_url( '/post-' . max( 1, $number - 1 ) . '/' ) . '">Before this</a>.' )
		. $heading()
		. $paragraph()
		. block(
			'image',
			"<figure class=\"wp-block-image size-large\"><img src=\"$url\" alt=\"\" class=\"wp-image-$image\"/></figure>",
			"{\"id\":$image,\"sizeSlug\":\"large\"}"
		)
		. $paragraph()
		. block( 'list', '<ul class="wp-block-list">' . $item() . $item() . $item() . '</ul>' )
		. $heading()
		. $paragraph()
		. block( 'quote', '<blockquote class="wp-block-quote">' . $paragraph() . '</blockquote>' )
		. ( 0 === $number % 10 ? block( 'code', $code, '{"className":"language-js"}' ) : $paragraph() )
		. $paragraph();
}

/**
 * What WordPress records of an upload. No file is made, since media mostly stays remote.
 *
 * @return array<string, mixed>
 */
function image_meta( int $number ): array {
	$size = fn ( int $width, int $height ) => array(
		'file'      => "photo-$number-{$width}x$height.jpg",
		'width'     => $width,
		'height'    => $height,
		'mime-type' => 'image/jpeg',
	);

	return array(
		'file'   => "2024/01/photo-$number.jpg",
		'width'  => 2560,
		'height' => 1707,
		'sizes'  => array(
			'medium' => $size( 300, 200 ),
			'large'  => $size( 1024, 683 ),
		),
	);
}

/**
 * Inserts rows in one statement.
 *
 * @param list<list<int|string>> $rows Values in the order of the columns.
 */
function insert( string $table, string $columns, array $rows ): void {
	global $wpdb;

	$values = array_map(
		fn ( array $row ) => "('" . implode(
			"','",
			array_map(
				fn ( $value ) => $wpdb->remove_placeholder_escape( $wpdb->_real_escape( (string) $value ) ),
				$row
			)
		) . "')",
		$rows
	);

	// phpcs:ignore WordPress.DB -- Escaped above.
	$wpdb->query( "INSERT INTO $wpdb->prefix$table ($columns) VALUES " . implode( ',', $values ) );
}

/**
 * Makes the posts. Post `n` has the slug `post-n` and the ID `FIRST_ID + 2n`.
 */
function generate( int $amount ): void {
	mt_srand( 1 ); // phpcs:ignore WordPress.WP.AlternativeFunctions.rand_seeding_mt_srand

	$terms      = fn ( string $taxonomy, int $size ) => array_map(
		fn ( int $n ) => (int) ( (array) wp_create_term( "$taxonomy $n", $taxonomy ) )['term_taxonomy_id'],
		range( 1, $size )
	);
	$categories = $terms( 'category', CATEGORIES );
	$tags       = $terms( 'post_tag', TAGS );

	foreach ( array_chunk( range( 1, $amount ), 200 ) as $numbers ) {
		$posts = array();
		$meta  = array();
		$links = array();

		foreach ( $numbers as $n ) {
			$id    = FIRST_ID + 2 * $n;
			$image = $id + 1;
			$dates = array_fill( 0, 4, gmdate( 'Y-m-d H:i:s', 1_400_000_000 + $n * 3 * HOUR_IN_SECONDS ) );

			$posts[] = array( $id, 1, 'post', 'publish', "post-$n", words( 6 ), content( $n, $image ), '', ...$dates );
			$posts[] = array( $image, 1, 'attachment', 'inherit', "photo-$n", "Photo $n", '', 'image/jpeg', ...$dates );
			$meta[]  = array( $id, '_thumbnail_id', $image );
			$meta[]  = array( $image, '_wp_attached_file', "2024/01/photo-$n.jpg" );
			$meta[]  = array( $image, '_wp_attachment_metadata', (string) maybe_serialize( image_meta( $n ) ) );
			$links[] = array( $id, $categories[ $n % CATEGORIES ] );

			foreach ( array( 0, 67, 131 ) as $offset ) {
				$links[] = array( $id, $tags[ ( $n + $offset ) % TAGS ] );
			}
		}

		insert(
			'posts',
			'ID, post_author, post_type, post_status, post_name, post_title, post_content, post_mime_type, post_date, post_date_gmt, post_modified, post_modified_gmt',
			$posts
		);
		insert( 'postmeta', 'post_id, meta_key, meta_value', $meta );
		insert( 'term_relationships', 'object_id, term_taxonomy_id', $links );
	}

	wp_update_term_count_now( $categories, 'category' );
	wp_update_term_count_now( $tags, 'post_tag' );
}
