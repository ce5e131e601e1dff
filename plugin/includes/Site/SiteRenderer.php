<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Support\Hooks;
use Chisel\Support\Text;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\OptionReads;
use Chisel\Tracing\PostReads;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;
use WP_Post_Type;
use WP_Taxonomy;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the Site, whose shape is `siteSchema` in client/wordpress/schema.ts.
 *
 * The Site holds no counts, so that an ordinary edit does not change it.
 */
final class SiteRenderer {

	public function __construct(
		private readonly Settings $settings,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly AnonymousRequest $anonymous
	) {}

	/**
	 * @param Trace $trace Told what the site shows.
	 * @return array<string, mixed>
	 */
	public function render( Trace $trace = new Trace( 0 ) ): array {
		return $this->anonymous->run( fn (): array => $this->site( $trace ) );
	}

	/**
	 * @return array<string, mixed>
	 */
	private function site( Trace $trace ): array {
		$trace->add( Dependency::post( (int) get_option( 'site_icon' ) ) );

		$types      = array_filter( array_map( 'get_post_type_object', $this->visibility->types() ) );
		$per_page   = (int) get_option( 'posts_per_page' );
		$taxonomies = array();
		$term_paths = array();

		$without_page = ResultsTable::without_page();
		$withheld     = array_filter(
			$without_page,
			static fn ( Result $result ): bool => '' === $result->url
		);
		$elsewhere    = ( new ItemsElsewhere( $this->visibility, $this->paths ) )->all( $without_page, $trace );

		// No menu entry and no redirect may lead to a withheld item, or give its title or path away.
		$visibility = $this->visibility->without( array_keys( $withheld ) );

		foreach ( $this->visibility->taxonomies() as $taxonomy ) {
			$shown       = $this->taxonomy( $taxonomy, $trace );
			$term_paths += array_column( $shown['terms'], 'path', 'id' );

			// Every WordPress has post formats, and few sites use them.
			if ( $shown['terms'] || 'post_format' !== $taxonomy->name ) {
				$taxonomies[] = $shown;
			}
		}

		return array( 'version' => VERSION ) + ( new SiteLanguages( $visibility, $trace ) )->keys() + array(
			'timezone'     => wp_timezone_string(),
			'icon'         => get_site_icon_url() ?: null,
			'addresses'    => array(
				'home'      => untrailingslashit( (string) get_option( 'home' ) ),
				'wordpress' => untrailingslashit( (string) get_option( 'siteurl' ) ),
				'uploads'   => untrailingslashit( wp_get_upload_dir()['baseurl'] ),
			),
			'postsPerPage' => $per_page > 0 ? $per_page : 10,
			'types'        => array_values( array_map( $this->type( ... ), $types ) ),
			'taxonomies'   => $taxonomies,
			'css'          => Stylesheets::all(),
			'redirects'    => ( new FormerPaths( $visibility, $this->paths ) )->all( $term_paths, $trace ),
			'feed'         => array(
				'length'       => max( 1, (int) get_option( 'posts_per_rss' ) ),
				'excerptsOnly' => (bool) get_option( 'rss_use_excerpt' ),
			),
			'blocks'       => array(
				'withAttributes' => $this->settings->get( 'block_attributes' ),
				'sources'        => (object) BlockSources::all(),
			),
		) + array_filter( compact( 'elsewhere' ) ) + Hooks::during(
			$trace->listeners() + OptionReads::by_other_code( $trace ),
			fn (): array => $this->addresses() + array( 'fields' => self::fields( $trace ) )
		);
	}

	private static function fields( Trace $trace ): object {
		$stop_recording = PostReads::record( $trace );

		try {
			/**
			 * Filters the values that every page of the public site can show, such as a phone number.
			 *
			 * They are public. The options, posts and terms that a callback reads are followed.
			 *
			 * @param array<string, mixed> $fields By name.
			 */
			return (object) (array) apply_filters( 'chisel_site_fields', array() );
		} finally {
			$stop_recording();
		}
	}

	/**
	 * Gives the keys that say which other addresses WordPress answers.
	 *
	 * @return array<string, mixed>
	 */
	private function addresses(): array {
		$redirects = RedirectRules::gather();
		$plugins   = new PluginAddresses( $this->paths );

		return array_filter(
			array(
				'permalinks'       => array(
					'plain'         => ! get_option( 'permalink_structure' ),
					'trailingSlash' => Paths::have_trailing_slash(),
					'dates'         => $this->paths->of_dates(),
					'former'        => FormerPermalinks::structures(),
				),
				'redirectRules'    => $redirects->rules,
				'redirectsLeftOut' => $redirects->left_out,
				'pluginFeeds'      => $plugins->feeds(),
				'pluginFolders'    => $plugins->folders(),
			)
		);
	}

	/**
	 * @return array<string, mixed>
	 */
	private function type( WP_Post_Type $type ): array {
		return array(
			'name'         => $type->name,
			'label'        => Text::decode( (string) $type->label ),
			'hierarchical' => (bool) $type->hierarchical,
			'queryVar'     => is_string( $type->query_var ) ? $type->query_var : null,
			'archive'      => $this->paths->of_archive( $type ),
		);
	}

	/**
	 * @return array<string, mixed>
	 */
	private function taxonomy( WP_Taxonomy $taxonomy, Trace $trace ): array {
		return array(
			'name'     => $taxonomy->name,
			'label'    => Text::decode( (string) $taxonomy->label ),
			'queryVar' => is_string( $taxonomy->query_var ) ? $taxonomy->query_var : null,
			'terms'    => ( new Terms( $this->visibility, $this->paths ) )->of_taxonomy( $taxonomy->name, $trace ),
		);
	}
}
