<?php

declare(strict_types=1);

namespace Chisel\Tracing;

defined( 'ABSPATH' ) || exit;

/**
 * Names the things that an item or the site can show.
 *
 * A render records the dependencies that it reads, and a change names those that it alters.
 */
final class Dependency {

	/** Any list of items, or of what depends on them. Every visible change alters it. */
	public const LISTS = 'lists';

	/** Any approved comment. */
	public const COMMENTS = 'comments';

	/** WordPress's own comment form. No change alters it: it only tells which items link to that form. */
	public const COMMENT_FORM = 'comment-form';

	/** Anything of a post, an attachment or a synced pattern. */
	public static function post( int $id ): string {
		return "post:$id";
	}

	/** What a link to an item needs: its title, path, order, and that it is public. */
	public static function link( int $id ): string {
		return "link:$id";
	}

	/** The link of any item of a type. */
	public static function links( string $type ): string {
		return "links:$type";
	}

	/** Any published post of a type that has no pages of its own. */
	public static function type( string $type ): string {
		return "type:$type";
	}

	/** Which files are attached to a post. */
	public static function attachments( int $parent ): string {
		return "attachments:$parent";
	}

	/** One meta key of a post; or, with the key '', all of its meta. */
	public static function post_meta( int $id, string $key ): string {
		return "meta:$id:" . md5( $key );
	}

	public static function term_meta( int $id, string $key ): string {
		return "term-meta:$id:" . md5( $key );
	}

	public static function user_meta( int $id, string $key ): string {
		return "user-meta:$id:" . md5( $key );
	}

	public static function term( int $id ): string {
		return "term:$id";
	}

	/** A term that a menu links to, whether or not an item has it. */
	public static function menu_term( int $id ): string {
		return "menu-term:$id";
	}

	/** Any term of a taxonomy, also one with no items. */
	public static function taxonomy( string $name ): string {
		return "taxonomy:$name";
	}

	public static function user( int $id ): string {
		return "user:$id";
	}

	/** An option that a shortcode or a block reads. */
	public static function option( string $name ): string {
		return 'option:' . md5( $name );
	}

	/** An option that a plugin or the theme reads elsewhere, as in a filter. Only a deliberate change alters it. */
	public static function filter_option( string $name ): string {
		return 'filter-option:' . md5( $name );
	}

	/**
	 * A file in the uploads folder, in any of its sizes.
	 *
	 * @param string $path Decoded, and relative to that folder.
	 */
	public static function upload( string $path ): string {
		return 'upload:' . md5( (string) preg_replace( '/(?:-\d+x\d+|-scaled|-rotated)*\.\w+$/', '', $path ) );
	}

	/** A plugin's stylesheet. No change alters it: it only tells which stylesheets are in use. */
	public static function stylesheet( string $hash ): string {
		return "stylesheet:$hash";
	}
}
