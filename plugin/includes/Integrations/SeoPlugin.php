<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Items\BareItem;
use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Fills an item's `seo` from an SEO plugin's meta and templates, for a direct render, which has no page head to read.
 */
abstract class SeoPlugin {

	public function register(): void {
		add_filter( 'chisel_item', $this->add_seo( ... ), 1, 2 );
		add_filter( 'chisel_shows_meta', $this->shows_meta( ... ), 10, 2 );
		add_filter( 'chisel_shared_options', $this->add_shared_option( ... ) );
	}

	abstract protected function is_active(): bool;

	/**
	 * The post meta that is read, by the part of `seo` that it gives.
	 *
	 * @return array<'title'|'description'|'canonical'|'image'|'image_id'|'robots', string>
	 */
	abstract protected function meta_keys(): array;

	/**
	 * The option that holds the plugin's defaults.
	 */
	abstract protected function templates_option(): string;

	/**
	 * The plugin's default for a post.
	 *
	 * @param 'title'|'description' $part Which default.
	 */
	abstract protected function template( string $part, WP_Post $post ): string;

	/**
	 * Fills in the variables of a title or a description.
	 */
	abstract protected function expand( string $text, WP_Post $post ): string;

	/**
	 * @param mixed $robots The post's own setting.
	 */
	abstract protected function is_noindex( mixed $robots, WP_Post $post ): bool;

	/**
	 * One of the plugin's defaults.
	 */
	protected function setting( string $name ): mixed {
		return get_option( $this->templates_option() )[ $name ] ?? null;
	}

	private function shows_meta( mixed $is_shown, string $key ): bool {
		return $is_shown || ( in_array( $key, $this->meta_keys(), true ) && $this->is_active() );
	}

	private function add_shared_option( mixed $names ): mixed {
		return $this->is_active() ? array( ...(array) $names, $this->templates_option() ) : $names;
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private function add_seo( array $item, WP_Post $post ): array {
		// A visit has filled it already.
		if ( BareItem::NO_SEO !== $item['seo'] || ! $this->is_active() ) {
			return $item;
		}

		// A title's variables can quote the body.
		if ( $item['protected'] ) {
			$post               = clone $post;
			$post->post_content = '';
			$post->post_excerpt = '';
		}

		$meta  = array_map(
			static fn ( string $key ): mixed => get_post_meta( $post->ID, $key, true ),
			$this->meta_keys()
		);
		$image = $meta['image_id'] ? wp_get_attachment_url( (int) $meta['image_id'] ) : esc_url_raw( $meta['image'] );

		$item['seo'] = array(
			'title'       => $this->text( 'title', $meta['title'], $post ),
			'description' => $item['protected'] ? null : $this->text( 'description', $meta['description'], $post ),
			'canonical'   => esc_url_raw( $meta['canonical'] ) ?: null,
			'image'       => $image ?: null,
			'noindex'     => $this->is_noindex( $meta['robots'], $post ),
		);

		return $item;
	}

	/**
	 * @param 'title'|'description' $part Which text.
	 * @param mixed                 $typed What was typed for this post, which wins over the plugin's default.
	 */
	private function text( string $part, mixed $typed, WP_Post $post ): ?string {
		$text = $typed && is_string( $typed ) ? $typed : $this->template( $part, $post );

		return Text::decode( $this->expand( $text, $post ) ) ?: null;
	}
}
