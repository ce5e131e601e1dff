<?php
/**
 * The demo's pictures.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Demo;

use GdImage;
use RuntimeException;

/**
 * Paints a sky, a sun and layers of ground that fade with distance. A seed always gives one picture.
 */
final class Landscape {

	private const WIDTH  = 1600;
	private const HEIGHT = 1000;
	private const LAYERS = 6;

	/**
	 * @param string $terrain `peaks`, `forest`, `dunes` or `sea`.
	 */
	public function __construct(
		private readonly int $seed,
		private readonly string $terrain,
		private readonly int $sky,
		private readonly int $horizon,
		private readonly int $sun,
		private readonly int $ground,
	) {
	}

	public function paint(): GdImage {
		$image = $this->gradient( self::WIDTH, $this->sky, $this->horizon, 0, 540 );

		$this->paint_sun( $image );

		for ( $layer = 0; $layer < self::LAYERS; $layer++ ) {
			$this->paint_layer( $image, $layer );
		}

		return $image;
	}

	private function paint_sun( GdImage $image ): void {
		$left   = (int) ( self::WIDTH * ( 0.25 + 0.5 * $this->random( 1, 99 ) ) );
		$top    = (int) ( 230 + 130 * $this->random( 2, 99 ) );
		$radius = 58;
		$reach  = 200;

		for ( $y = -$reach; $y < $reach; $y++ ) {
			for ( $x = -$reach; $x < $reach; $x++ ) {
				$distance = hypot( $x, $y );
				$glow     = 0.6 * max( 0, 1 - $distance / $reach ) ** 2.2;

				self::tint( $image, $left + $x, $top + $y, $this->sun, max( $glow, min( 1, $radius - $distance ) ) );
			}
		}
	}

	private function paint_layer( GdImage $image, int $layer ): void {
		$nearness = ( $layer + 1 ) / self::LAYERS;
		$haze     = self::mix( $this->horizon, $this->sky, 0.45 );
		$colour   = self::mix( $haze, $this->ground, $nearness ** 1.1 );
		$level    = (int) ( 450 + 430 * $nearness ** 1.5 );

		// Mist gathers at the foot of each layer.
		$column = $this->gradient(
			1,
			$colour,
			self::mix( $colour, $this->horizon, 0.55 * ( 1.05 - $nearness ) ),
			$level - 60,
			$level + 170
		);

		for ( $x = 0; $x < self::WIDTH; $x++ ) {
			$edge = $level - $this->height( $x, $layer );
			$y    = (int) ceil( $edge );

			imagecopy( $image, $column, $x, $y, 0, $y, 1, max( 0, self::HEIGHT - $y ) );
			self::tint( $image, $x, min( $y, self::HEIGHT ) - 1, $colour, $y - $edge );
		}
	}

	private function height( int $x, int $layer ): float {
		return match ( $this->terrain ) {
			'peaks' => array_sum(
				array_map(
					fn ( int $span ): float => $span ** 0.93 * 0.3 * $this->noise( $x / $span, $layer + $span, false ),
					array( 430, 170, 61, 23 )
				)
			),
			'forest' => 70 * $this->noise( $x / 520, $layer ) + $this->trees( $x, $layer ),
			'sea' => $layer * 4 * ( sin( $x / ( 24 + 17 * $layer ) + $layer * 2 ) + $this->noise( $x / 240, $layer ) ),
			default => ( 50 + 11 * $layer ) * $this->noise( $x / 560 + $layer * 0.37, $layer ),
		};
	}

	/**
	 * The height of the tallest fir that reaches this column.
	 */
	private function trees( int $x, int $layer ): float {
		$spacing = 7 + 2 * $layer ** 2;
		$tallest = 0.0;

		foreach ( range( intdiv( $x, $spacing ) - 1, intdiv( $x, $spacing ) + 1 ) as $tree ) {
			$trunk   = ( $tree + $this->random( $tree, $layer + 50 ) ) * $spacing;
			$tallest = max(
				$tallest,
				$spacing * ( 1.4 + 1.6 * $this->random( $tree, $layer + 70 ) ) - 3.2 * abs( $x - $trunk )
			);
		}

		return $tallest;
	}

	/**
	 * A line that wanders between -1 and 1, with a turn at each whole position.
	 */
	private function noise( float $position, int $channel, bool $smooth = true ): float {
		$step  = (int) $position;
		$share = $smooth ? ( 1 - cos( ( $position - $step ) * M_PI ) ) / 2 : $position - $step;

		$blend = $this->random( $step, $channel ) * ( 1 - $share ) + $this->random( $step + 1, $channel ) * $share;

		return 2 * $blend - 1;
	}

	private function random( int $step, int $channel ): float {
		return hexdec( substr( md5( "$this->seed $step $channel" ), 0, 4 ) ) / 0xffff;
	}

	/**
	 * @param positive-int $width
	 */
	private function gradient( int $width, int $from, int $to, int $top, int $bottom ): GdImage {
		$image = imagecreatetruecolor( $width, self::HEIGHT ) ?: throw new RuntimeException(
			'GD could not make an image.'
		);

		for ( $y = 0; $y < self::HEIGHT; $y++ ) {
			imageline( $image, 0, $y, $width, $y, self::mix( $from, $to, ( $y - $top ) / ( $bottom - $top ) ) );
		}

		return $image;
	}

	private static function tint( GdImage $image, int $x, int $y, int $colour, float $share ): void {
		// GD's top byte is transparency, from 0 to 127.
		imagesetpixel( $image, $x, $y, ( 127 - (int) ( 127 * $share ) ) << 24 | $colour );
	}

	private static function mix( int $from, int $to, float $share ): int {
		$share = max( 0, min( 1, $share ) );
		$mixed = 0;

		foreach ( array( 0, 8, 16 ) as $shift ) {
			$blend  = ( $from >> $shift & 0xff ) * ( 1 - $share ) + ( $to >> $shift & 0xff ) * $share;
			$mixed |= (int) ( $blend + 0.5 ) << $shift;
		}

		return $mixed;
	}
}
