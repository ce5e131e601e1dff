<?php

declare(strict_types=1);

namespace Chisel\Urls;

use Chisel\Results\ResultKind;
use Chisel\Results\ResultsTable;
use Chisel\Results\StaysInWordPress;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use WP_Post;
use WP_Term;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the whole address of WordPress's content on the public site.
 *
 * WordPress's permalinks are left as they are, because items' paths are made from them.
 */
final class PublicUrls {

	/** Stands for the slug in a template, as in WordPress's own. */
	public const SLUG = '%postname%';

	public function __construct(
		private readonly Settings $settings,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
	) {}

	/**
	 * The address of a path.
	 *
	 * @param string $path Decoded, with a leading slash.
	 * @return string|null Null while the public site's address is not set.
	 */
	public function of_path( string $path ): ?string {
		$site = $this->settings->site_url();

		return '' === $site ? null : $site . Scheme::encode( $path );
	}

	/**
	 * Where an item is, or will be once it is published.
	 *
	 * @return string|null Null also for a type that the public site does not show.
	 */
	public function of_item( WP_Post $post ): ?string {
		if ( ! in_array( $post->post_type, $this->visibility->types(), true ) ) {
			return null;
		}

		return $this->of_path( $this->paths->as_in_permalink( $post ) );
	}

	/**
	 * Gives an item's address if the public site shows it now; else null.
	 */
	public function of_shown_item( WP_Post $post ): ?string {
		$is_shown = $this->visibility->is_public( $post )
			&& ! StaysInWordPress::applies_to( $post )
			&& ResultKind::Shown === ResultsTable::of( $post->ID )->kind;

		return $is_shown ? $this->of_item( $post ) : null;
	}

	public function of_term( WP_Term $term ): ?string {
		if ( ! isset( $this->visibility->taxonomies()[ $term->taxonomy ] ) ) {
			return null;
		}

		return $this->of_listing( $this->paths->of_term( $term ) );
	}

	public function of_author( WP_User $author ): ?string {
		return $this->of_listing( $this->paths->of_author( $author ) );
	}

	/**
	 * @param int $month 0 for the whole year.
	 */
	public function of_date( int $year, int $month ): ?string {
		return $this->of_listing( Scheme::date( $this->paths->of_dates(), $year, $month ) );
	}

	/**
	 * Gives the address of the search page in a language's folder. The page moves aside for an item at its path.
	 */
	public function of_search( string $folder = Scheme::HOME ): ?string {
		$usual = Scheme::in_folder( $folder, Scheme::SEARCH );
		$named = get_page_by_path( trim( Scheme::SEARCH, '/' ), OBJECT, $this->visibility->types() );
		$item  = $this->visibility->item( $named->ID ?? 0 );

		$is_taken = $item && $usual === $this->paths->of( $item );

		return $this->of_listing( $is_taken ? Scheme::in_folder( $folder, Scheme::SEARCH_ASIDE ) : $usual );
	}

	/**
	 * Gives the address of one page of a listing.
	 *
	 * @param string|null $first The address of its first page.
	 */
	public static function of_page( ?string $first, int $number ): ?string {
		if ( null === $first || $number <= 1 ) {
			return $first;
		}

		return self::spell( Scheme::page( $first, $number ) );
	}

	private function of_listing( string $path ): ?string {
		return $this->of_path( self::spell( $path ) );
	}

	private static function spell( string $listing ): string {
		return Paths::have_trailing_slash() ? $listing : untrailingslashit( $listing );
	}

	/**
	 * The list of a type's items, where it has one. `$folder` is that of a language.
	 */
	public function of_archive( string $type, string $folder = Scheme::HOME ): ?string {
		$object = in_array( $type, $this->visibility->types(), true ) ? get_post_type_object( $type ) : null;

		if ( 'post' === $object?->name ) {
			$id   = 'page' === get_option( 'show_on_front' ) ? (int) get_option( 'page_for_posts' ) : 0;
			$page = $this->visibility->item( $id );

			$path = Scheme::in_folder( $folder, Scheme::BLOG );

			// A language with no posts page of its own is told of the default language's.
			$is_own = $page && ( Languages::all()[ Languages::of( $page ) ?? '' ]->folder ?? $folder ) === $folder;

			return $is_own ? $this->of_item( $page ) : $this->of_listing( $path );
		}

		$path = $object ? $this->paths->of_archive( $object ) : null;

		return null === $path ? null : $this->of_listing( $path );
	}

	/**
	 * An item's address with a placeholder for its slug, for the slug editors.
	 *
	 * @return string|null Null as for `of_item()`. No placeholder when the slug is no part of it.
	 */
	public function template( WP_Post $post ): ?string {
		$marker = 'chisel-slug-marker';

		$copy            = clone $post;
		$copy->post_name = $marker;
		$url             = $this->of_item( $copy );

		return null === $url ? null : str_replace( $marker, self::SLUG, $url );
	}
}
