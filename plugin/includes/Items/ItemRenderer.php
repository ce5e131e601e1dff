<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Settings\Visibility;
use Chisel\Support\Hooks;
use Chisel\Support\Owner;
use Chisel\Support\Text;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Loop;
use Chisel\Tracing\OptionReads;
use Chisel\Tracing\PostReads;
use Chisel\Tracing\Trace;
use Chisel\Urls\Languages;
use Chisel\Urls\Paths;
use WP_Http;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Makes an Item of a post. The shape is `itemSchema` in client/wordpress/schema.ts.
 */
final class ItemRenderer {

	private const DESCRIPTION_LENGTH = 160;

	public function __construct(
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly AnonymousRequest $anonymous,
		private readonly Comments $comments
	) {}

	/**
	 * Gives the post as a logged-out visitor would see it, whatever its status.
	 *
	 * @param WP_Post           $post    May be an edited copy.
	 * @param Trace|null        $trace   Told what the item shows.
	 * @param Guard|null        $guard   Runs other people's code.
	 * @param VisitedParts|null $visited What a visit found. Without it, the content is rendered directly.
	 * @return array<string, mixed>
	 */
	public function render(
		WP_Post $post,
		?Trace $trace = null,
		?Guard $guard = null,
		?VisitedParts $visited = null,
	): array {
		$trace ??= new Trace( $post->ID );
		$guard ??= new Guard( $post->ID, $trace );

		$render = function () use ( $post, $trace, $guard, $visited ): array {
			$bare = $guard->run( fn (): array => $this->bare( $post ) ) ?? $this->bare( $post );
			$bare = array_replace( $bare, $visited->keys ?? array(), $this->language( $post, $trace ) );

			// The trace must not hear this query, or a comment on any item would render them all.
			$comments = $guard->run( fn (): array => $this->comments->of( $post, $visited?->comments ) );
			$bare     = array_replace( $bare, $comments ?? array() );

			$fill = fn (): array => $this->fill( $bare, $post, $trace, $guard, $visited );

			// Listening for options and posts costs time, which a site with no filter on its content is spared.
			if ( ! $this->is_content_filtered() ) {
				return $trace->run( $fill );
			}

			$stop_recording = PostReads::record( $trace );

			try {
				return Hooks::during( $trace->listeners() + OptionReads::by_other_code( $trace ), $fill );
			} finally {
				$stop_recording();
			}
		};

		// A visit is in the item's language already.
		$item = $this->anonymous->run(
			static fn (): array => Languages::run_in( $visited ? null : Languages::of( $post ), $render )
		);

		return array_replace( $item, array( 'warnings' => array_merge( $item['warnings'], $guard->warnings() ) ) );
	}

	/**
	 * Whether a plain paragraph can be rendered. If not, a failure is no single item's fault.
	 */
	public function works(): bool {
		$probe = new WP_Post( (object) array( 'filter' => 'raw' ) );

		$probe->ID           = 0;
		$probe->post_content = '<p>Text</p>';

		return '' !== $this->render( $probe )['content'];
	}

	/**
	 * The item with no body, for when it cannot be rendered.
	 *
	 * @return array<string, mixed>
	 */
	public function bare( WP_Post $post ): array {
		return ( new BareItem( $this->visibility, $this->paths, $this->anonymous ) )->of( $post );
	}

	/**
	 * Gives the keys `language` and `translations`, which follow each translation as it comes and goes.
	 *
	 * @return array<string, mixed>
	 */
	private function language( WP_Post $post, Trace $trace ): array {
		$is_public = function ( int $id ) use ( $trace ): bool {
			$trace->add( Dependency::link( $id ) );

			return null !== $this->visibility->item( $id );
		};

		return Languages::keys_of( $post, $is_public );
	}

	private function is_content_filtered(): bool {
		$hooks = array( 'the_content', 'render_block', 'the_title', 'get_the_excerpt', 'chisel_item' );

		return $this->anonymous->once(
			'filtered',
			static fn (): bool => Owner::Plugin->hooks( ...$hooks ) || Owner::Theme->hooks( ...$hooks )
		);
	}

	/**
	 * Adds to a bare item all that other people's code has a hand in. A step that fails is skipped.
	 *
	 * @param array<string, mixed> $item From `bare()`.
	 * @return array<string, mixed>
	 */
	private function fill( array $item, WP_Post $post, Trace $trace, Guard $guard, ?VisitedParts $visited ): array {
		$shown  = $guard->run( fn (): array => $this->shown( $post, $trace, $guard, $visited?->content ) );
		$byline = $guard->run( static fn (): array => self::byline( $item['author'], $post ) );
		$item   = array_replace( $item, $shown ?? array(), $byline ?? array() );

		$item   = $guard->run( static fn (): array => ItemFilter::apply( $item, $post ) ) ?? $item;
		$hidden = HiddenText::of( $post, (string) $item['content'] );

		if ( BareItem::NO_SEO !== $item['seo'] ) {
			$item['seo'] = $hidden->remove_from_seo( $item['seo'] );
		}

		// Only other people's code hides text, and looking for it takes time.
		$may_hide = ! $item['protected'] && ( $visited || $guard->ran_other_code() || $this->is_content_filtered() );

		$hides_text = $may_hide && $hidden->words();

		// WordPress encloses any file that a post links, also from behind a paywall.
		if (
			$hides_text
			&& ! str_contains( (string) $item['content'], (string) ( $item['enclosure']['url'] ?? '' ) )
		) {
			$item['enclosure'] = null;
		}

		// Comments quote the text that a paywall hides, and only the item's page tells whether it hides them too.
		if ( $hides_text && ! $visited?->comments ) {
			unset( $item['comments'] );
		}

		if ( isset( $item['comments']['linksToForm'] ) ) {
			$trace->add( Dependency::COMMENT_FORM );
		}

		$images = $guard->run( static fn (): array => Images::in_fields( $item['fields'], $post->ID, $trace ) );
		$item  += array_filter( array( 'fieldImages' => $images ) );

		return $item + array_filter(
			array(
				'mediaStamp' => UploadLinks::stamp( $item, $trace ),
				'hidesText'  => $hides_text,
			)
		);
	}

	/**
	 * The parts that go through plugins' filters.
	 *
	 * @return array<string, mixed>
	 */
	private function shown( WP_Post $post, Trace $trace, Guard $guard, ?Markup $markup ): array {
		/** This filter is documented in wp-includes/post-template.php */
		$title = apply_filters( 'the_title', Text::inline_html( $post->post_title ), $post->ID );
		$title = Text::valid( (string) $title );
		$image = Images::of( (int) get_post_thumbnail_id( $post ), $trace );

		$shown = array(
			'title'         => $title,
			'titleText'     => Text::plain( $title ),
			'image'         => $image['url'] ?? false,
			'featuredImage' => $image,
		);

		if ( '' !== $post->post_password ) {
			return $shown;
		}

		$markup ??= ( new Body( $post, $guard ) )->render();

		$files   = AttachmentLinks::files( $markup->html, $trace );
		$content = AttachmentLinks::to_files( $markup->html, $files );
		$excerpt = Excerpt::of( $post, $content, HiddenText::of( $post, $content ) );

		return $shown + array(
			'excerpt'     => $excerpt,
			'content'     => $content,
			'description' => Text::shorten( Text::plain( $excerpt ), self::DESCRIPTION_LENGTH ),
			'css'         => $markup->css,
			'blocks'      => $markup->blocks,
			'enclosure'   => Enclosure::of( $post ),
		) + array_filter( array( 'attachmentPages' => $this->attachment_pages( $files ) ) );
	}

	/**
	 * @param array<string, string> $files The URL of each file, by that of its attachment page.
	 * @return list<array{path: string, url: string}>
	 */
	private function attachment_pages( array $files ): array {
		$pages = array();

		foreach ( $files as $page => $url ) {
			$path = $this->paths->from_url( WP_Http::make_absolute_url( $page, home_url( '/' ) ) );

			if ( null !== $path ) {
				$pages[] = compact( 'path', 'url' );
			}
		}

		return $pages;
	}

	/**
	 * Gives the `author` under the name that a filter puts in the byline, such as a guest's; nothing if none does.
	 *
	 * @param array<string, mixed>|null $author The account.
	 * @return array<string, mixed>
	 */
	private static function byline( ?array $author, WP_Post $post ): array {
		if ( ! $author || ! has_filter( 'the_author' ) ) {
			return array();
		}

		$name = Text::plain( (string) Loop::run( $post, true, 'get_the_author' ) );

		if ( '' === $name || $name === $author['name'] ) {
			return array();
		}

		return array(
			'author' => array_replace(
				$author,
				array(
					'name'    => $name,
					'account' => $author['name'],
				)
			),
		);
	}
}
