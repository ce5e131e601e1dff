<?php

declare(strict_types=1);

namespace Chisel\Urls;

use Chisel\Support\Text;
use WP_Post;
use WP_Post_Type;
use WP_Term;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the path of an item, a term or an author on the public site.
 *
 * A path is the decoded path of a permalink, less the install folder and `/index.php`, with a slash
 * at each end. Where a permalink is a query string or leads elsewhere, `Scheme` gives the path.
 */
final class Paths {

	/** The meta of a post or a term that holds a path which it has left. */
	public const FORMER_META = '_chisel_former_path';

	/**
	 * A post's path. For one that is not public, the path that it would have.
	 */
	public function of( WP_Post $post ): string {
		return trailingslashit( $this->as_in_permalink( $post ) );
	}

	/**
	 * Gives a post's path, without the closing slash if its permalink has none: `/hello.html`.
	 */
	public function as_in_permalink( WP_Post $post ): string {
		$published = $this->as_published( $post );
		$permalink = (string) get_permalink( $published );
		$pretty    = $this->below_root( $permalink );
		$path      = $pretty ?? $this->plain( $published );

		/**
		 * Filters an item's path on the public site.
		 *
		 * @param string  $path Decoded, with a slash at each end.
		 * @param WP_Post $post The item.
		 */
		$filtered = apply_filters( 'chisel_item_path', $path, $post );

		$path = is_string( $filtered ) && '' !== $filtered ? self::clean( $filtered ) : $path;

		return $path === $pretty && ! str_ends_with( $permalink, '/' ) ? untrailingslashit( $path ) : $path;
	}

	/**
	 * Whether the addresses of archives end in a slash, as they do unless the permalink structure has none.
	 */
	public static function have_trailing_slash(): bool {
		return str_ends_with( (string) get_option( 'permalink_structure' ) ?: '/', '/' );
	}

	/**
	 * Gives the path below which the date archives are, such as `/` or `/blog/date/`.
	 */
	public function of_dates(): string {
		return (string) preg_replace( '#2000/$#', '', $this->from_url( get_year_link( 2000 ) ) ?? '/' );
	}

	public function of_term( WP_Term $term ): string {
		$plain = Scheme::term( $term->taxonomy, rawurldecode( $term->slug ) );

		return $this->below_root( get_term_link( $term ) ) ?? self::clean( $plain );
	}

	public function of_author( WP_User $author ): string {
		$link = get_author_posts_url( $author->ID, $author->user_nicename );

		return $this->below_root( $link ) ?? self::clean( Scheme::author( rawurldecode( $author->user_nicename ) ) );
	}

	/**
	 * The path of a custom type's archive, if it has one.
	 */
	public function of_archive( WP_Post_Type $type ): ?string {
		if ( ! $type->has_archive ) {
			return null;
		}

		return $this->from_url( (string) get_post_type_archive_link( $type->name ) ) ?? self::clean( $type->name );
	}

	/**
	 * Makes a decoded path safe as a folder's name.
	 */
	public static function clean( string $path ): string {
		$safe     = (string) preg_replace( '/[\p{Cc}\\\\]/u', '-', Text::valid( $path ) );
		$segments = array_diff( explode( '/', $safe ), array( '', '.', '..' ) );

		return $segments ? '/' . implode( '/', $segments ) . '/' : '/';
	}

	/**
	 * Gives a link's path; null for the root, which only the front page may take. Sites turn a link off
	 * by pointing it at the root, or at nothing.
	 */
	private function below_root( mixed $link ): ?string {
		$path = is_string( $link ) ? $this->from_url( $link ) : null;

		return '/' === $path ? null : $path;
	}

	/**
	 * Gives a URL's path; null when the URL is no pretty permalink of this site.
	 */
	public function from_url( string $url ): ?string {
		$home = self::without_scheme( (string) get_option( 'home' ) );
		$url  = self::without_scheme( $url );

		if ( strpbrk( $url, '?#' ) || ! str_starts_with( $url, $home ) ) {
			return null;
		}

		$path = (string) preg_replace( '#^index\.php/#', '', substr( $url, strlen( $home ) ) );

		return self::clean( rawurldecode( $path ) );
	}

	private static function without_scheme( string $url ): string {
		return (string) preg_replace( '#^https?:#', '', trailingslashit( $url ) );
	}

	private function plain( WP_Post $post ): string {
		if ( $this->is_front_page( $post ) ) {
			return Scheme::HOME;
		}

		$slug = is_post_type_hierarchical( $post->post_type ) ? (string) get_page_uri( $post ) : $post->post_name;

		return self::clean( Scheme::item( $post->post_type, rawurldecode( $slug ) ) );
	}

	private function is_front_page( WP_Post $post ): bool {
		// A multilingual plugin changes the option with the language of the request.
		$id = Languages::default()->own['front_page'] ?? get_option( 'page_on_front' );
		return 'page' === $post->post_type
			&& 'page' === get_option( 'show_on_front' )
			&& (int) $id === $post->ID;
	}

	/**
	 * Gives the post as it would be once published. WordPress gives a pretty permalink only to a post
	 * that is published and has a slug.
	 */
	private function as_published( WP_Post $post ): WP_Post {
		if ( 'publish' === $post->post_status && '' !== $post->post_name ) {
			return $post;
		}

		$copy = clone $post;
		$slug = $post->post_name ?: sanitize_title( $post->post_title, (string) $post->ID );

		$copy->post_status = 'publish';
		$copy->post_name   = wp_unique_post_slug( $slug, $post->ID, 'publish', $post->post_type, $post->post_parent );

		return $copy;
	}
}
