<?php
/**
 * The demo's media library.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Demo;

use RuntimeException;

require_once __DIR__ . '/Landscape.php';

/** Alt text, terrain, and the colours of sky, horizon, sun and the nearest ground. */
const PICTURES = array(
	'first-light' => array( 'Violet ridges under a peach sunrise', 'peaks', 0x5b6bb0, 0xffc9a3, 0xfff4dc, 0x241d4a ),
	'blue-ridge'  => array( 'Blue ridges fading into haze', 'peaks', 0x6fa8d6, 0xe6f1f5, 0xffffff, 0x10304f ),
	'pinewood'    => array( 'Pine woods in green morning mist', 'forest', 0x9cc5b8, 0xf4f1d6, 0xfffdf0, 0x0b2f2a ),
	'dunes'       => array( 'Amber dunes beneath a high sun', 'dunes', 0x4f9fb3, 0xfde3b4, 0xfffaf0, 0xa8481f ),
	'low-tide'    => array( 'Turquoise waves under a pale sky', 'sea', 0x8ec9dc, 0xfdf0dc, 0xffffff, 0x075066 ),
	'moonrise'    => array( 'The moon above dark mountains', 'peaks', 0x070b26, 0x44609c, 0xf3f1e4, 0x050818 ),
	'heather'     => array( 'Purple moorland at dusk', 'dunes', 0x7a6bb5, 0xf9cfd3, 0xfff1e6, 0x3a1650 ),
	'ember'       => array( 'A red sunset behind the hills', 'peaks', 0x8c2f5d, 0xffab5e, 0xfff0c2, 0x2d0c26 ),
	'snowline'    => array( 'Frosted firs on a winter morning', 'forest', 0xa9bfdc, 0xfbeeee, 0xffffff, 0x2b4166 ),
	'downs'       => array( 'Rolling green downs in spring', 'dunes', 0x79b8e0, 0xf3f6d2, 0xfffff2, 0x2c6333 ),
	'last-ferry'  => array( 'The sun setting over a rose-coloured sea', 'sea', 0x3d4a8f, 0xffb199, 0xfff1d6, 0x1b2150 ),
	'larches'     => array( 'Golden woods in autumn haze', 'forest', 0xe9a45b, 0xffedc2, 0xfffbea, 0x4f2310 ),
);

/**
 * The attachment's ID. The picture is painted the first time that it is asked for.
 */
function picture( string $name ): int {
	$id = find( 'attachment', "picture-$name" );

	if ( $id ) {
		return $id;
	}

	list(
		$alt,
		$terrain,
		$sky,
		$horizon,
		$sun,
		$ground
	) = PICTURES[ $name ] ?? throw new RuntimeException( "There is no picture called $name." );

	$file = wp_upload_dir()['path'] . "/$name.jpg";
	imagejpeg( ( new Landscape( crc32( $name ), $terrain, $sky, $horizon, $sun, $ground ) )->paint(), $file, 92 );

	$id = wp_insert_attachment(
		array(
			'post_title'     => $alt,
			'post_name'      => "picture-$name",
			'post_author'    => 1,
			'post_mime_type' => 'image/jpeg',
			'meta_input'     => array( '_wp_attachment_image_alt' => $alt ),
		),
		$file
	);

	// Resizing is slow in WebAssembly, and the site makes its own sizes.
	$only_medium = static fn ( array $sizes ): array => array( 'medium' => $sizes['medium'] );

	add_filter( 'intermediate_image_sizes_advanced', $only_medium );
	wp_update_attachment_metadata( $id, wp_generate_attachment_metadata( $id, $file ) );
	remove_filter( 'intermediate_image_sizes_advanced', $only_medium );

	return $id;
}
