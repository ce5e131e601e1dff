<?php
/**
 * Plugin Name:       Chisel
 * Description:       Write in WordPress, serve a static Astro site: with true previews, and word of when a post is live.
 * Version:           0.1.0
 * Requires at least: 6.6
 * Requires PHP:      8.1
 * License:           GPL-2.0-or-later
 * License URI:       https://www.gnu.org/licenses/gpl-2.0.html
 * Text Domain:       chisel
 * Domain Path:       /languages
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

defined( 'ABSPATH' ) || exit;

const VERSION = '0.1.0';
const FILE    = __FILE__;

require_once __DIR__ . '/includes/autoload.php';

( static function (): void {
	if ( ! class_exists( Settings\Settings::class ) || ! class_exists( Changes\Revisions::class ) ) {
		return;
	}

	$settings  = new Settings\Settings();
	$revisions = new Changes\Revisions();

	foreach ( array( 'content', 'delivery', 'editor' ) as $part ) {
		if ( ! is_file( __DIR__ . "/wiring/$part.php" ) ) {
			return;
		}
		require __DIR__ . "/wiring/$part.php";
	}
} )();
