<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Results\Result;
use Chisel\Results\ResultKind;
use Chisel\Results\StaysInWordPress;
use Chisel\Support\Hooks;
use Chisel\Tracing\OptionReads;
use Chisel\Tracing\Trace;
use Chisel\Urls\Languages;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Asks the site's own filters whether an item has a page at all, before it is rendered or visited.
 */
final class ItemRules {

	/**
	 * Gives the result of an item that is withheld by a filter, or stays in WordPress; null for any other.
	 *
	 * @param Trace $trace Told what the filters read.
	 */
	public static function result_of( WP_Post $post, Trace $trace ): ?Result {
		$ask = static function () use ( $post ): ?Result {
			/**
			 * Filters whether the public site shows an item.
			 *
			 * @param bool    $shows False withholds the item.
			 * @param WP_Post $post  A published post.
			 */
			if ( ! apply_filters( 'chisel_shows_item', true, $post ) ) {
				return Result::withheld( 'filter' );
			}

			$language = Languages::all()[ Languages::of( $post ) ?? '' ] ?? null;

			// The public site has one host, so a language on another stays where it is.
			if ( StaysInWordPress::applies_to( $post ) || ( $language && null === $language->folder ) ) {
				return new Result( ResultKind::Stays, status: 302, url: (string) get_permalink( $post ) );
			}

			return null;
		};

		// Listening costs time, which a site with no such filter is spared.
		if ( ! has_filter( 'chisel_shows_item' ) && ! StaysInWordPress::is_filtered() ) {
			return $ask();
		}

		return Hooks::during( $trace->listeners() + OptionReads::by_other_code( $trace ), $ask );
	}
}
