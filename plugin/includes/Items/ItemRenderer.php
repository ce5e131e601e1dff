<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Render\AnonymousRequest;
use Chisel\Render\Dependency;
use Chisel\Render\Guard;
use Chisel\Render\Loop;
use Chisel\Render\Trace;
use Chisel\Settings\Visibility;
use Chisel\Support\Hooks;
use Chisel\Support\Owner;
use Chisel\Support\Text;
use Chisel\Urls\Paths;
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
		private readonly AnonymousRequest $anonymous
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
			$bare = array_replace( $bare, $visited->keys ?? array() );

			// Listening for options costs time, which a site with no filter on its content is spared.
			$is_filtered = $this->anonymous->once( 'filtered', self::is_content_filtered( ... ) );
			$options     = $is_filtered ? $trace->option_listener() : array();

			return Hooks::during(
				$trace->listeners() + $options,
				fn (): array => $this->fill( $bare, $post, $trace, $guard, $visited?->content )
			);
		};

		$item = $this->anonymous->run( $render );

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

	private static function is_content_filtered(): bool {
		$hooks = array( 'the_content', 'render_block', 'the_title', 'get_the_excerpt' );

		return Owner::Plugin->hooks( ...$hooks ) || Owner::Theme->hooks( ...$hooks );
	}

	/**
	 * Adds to a bare item all that other people's code has a hand in. A step that fails is skipped.
	 *
	 * @param array<string, mixed> $item From `bare()`.
	 * @return array<string, mixed>
	 */
	private function fill( array $item, WP_Post $post, Trace $trace, Guard $guard, ?Markup $content ): array {
		$shown  = $guard->run( fn (): array => $this->shown( $post, $trace, $guard, $content ) );
		$byline = $guard->run( static fn (): array => self::byline( $item['author'], $post ) );
		$item   = array_replace( $item, $shown ?? array(), $byline ?? array() );

		$item = $guard->run( fn (): array => $this->filter( $item, $post ) ) ?? $item;

		if ( BareItem::NO_SEO !== $item['seo'] ) {
			$item['seo'] = self::hidden_text( $post, (string) $item['content'] )->remove_from_seo( $item['seo'] );
		}

		return $item;
	}

	private static function hidden_text( WP_Post $post, string $content ): HiddenText {
		// A gate may have put its own message in the post that the main query holds.
		$saved = array_unique(
			array( $post->post_content, (string) get_post_field( 'post_content', $post->ID, 'raw' ) )
		);

		return new HiddenText( implode( "\n", $saved ), $content );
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
		$image = $this->featured_image( $post, $trace );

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

		$content = AttachmentLinks::to_files( $markup->html, $trace );
		$excerpt = Excerpt::of( $post, $content, self::hidden_text( $post, $content ) );

		return $shown + array_filter( array( 'mediaStamp' => UploadLinks::stamp( $content, $trace ) ) ) + array(
			'excerpt'     => $excerpt,
			'content'     => $content,
			'description' => Text::shorten( Text::plain( $excerpt ), self::DESCRIPTION_LENGTH ),
			'css'         => $markup->css,
			'blocks'      => $markup->blocks,
		);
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

	/**
	 * @param array<string, mixed> $item Rendered.
	 * @return array<string, mixed>
	 */
	private function filter( array $item, WP_Post $post ): array {
		$maps = array(
			'terms'  => (array) $item['terms'],
			'fields' => array(),
		);

		/**
		 * Filters an item before it is stored. Keys may be added; those that are removed come back.
		 *
		 * @param array<string, mixed> $item The Item, with `terms` and `fields` as arrays.
		 * @param WP_Post              $post Its post.
		 */
		$item = array_replace( $item, apply_filters( 'chisel_item', array_replace( $item, $maps ), $post ) );

		// Anything else would not encode as a JSON object.
		$is_map = is_array( $item['fields'] ) && ! array_is_list( $item['fields'] );

		return array_replace(
			$item,
			array(
				'id'     => $post->ID,
				'path'   => Paths::clean( $item['path'] ),
				'terms'  => $item['terms'] ?: (object) array(),
				'seo'    => array_replace( BareItem::NO_SEO, $item['seo'] ),
				'fields' => $is_map ? $item['fields'] : (object) $item['fields'],
			)
		);
	}

	/**
	 * @return array<string, mixed>|null
	 */
	private function featured_image( WP_Post $post, Trace $trace ): ?array {
		$id = (int) get_post_thumbnail_id( $post );

		if ( $id <= 0 ) {
			return null;
		}

		$trace->add( Dependency::post( $id ) );

		$is_image = wp_attachment_is_image( $id ) || 'image/svg+xml' === get_post_mime_type( $id );
		$url      = $is_image ? wp_get_attachment_url( $id ) : false;

		if ( ! $url ) {
			return null;
		}

		$size = wp_get_attachment_metadata( $id ) ?: array();

		return array(
			'url'     => $url,
			'alt'     => Text::decode( (string) get_post_meta( $id, '_wp_attachment_image_alt', true ) ),
			'caption' => Text::plain( (string) wp_get_attachment_caption( $id ) ),
			'width'   => (int) ( $size['width'] ?? 0 ) ?: null,
			'height'  => (int) ( $size['height'] ?? 0 ) ?: null,
		);
	}
}
