<?php
/**
 * Plugin Name:       Chisel
 * Description:       Write in WordPress, serve a static Astro site: with true previews, and word of when a post is live.
 * Version:           0.2.0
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

const VERSION = '0.2.0';
const FILE    = __FILE__;

require_once __DIR__ . '/includes/autoload.php';

// A function, so that these names are not globals.
( static function (): void {
	$settings = new Settings\Settings();

	( new Settings\Cors( $settings ) )->register();
	( new Settings\PingRoute( $settings ) )->register();

	// Content: items and the site, as a logged-out visitor sees them.
	$visibility    = new Content\Visibility( $settings );
	$paths         = new Content\Paths();
	$visitor       = new Content\Visitor();
	$item_renderer = new Content\ItemRenderer( $visibility, $paths, $visitor );
	$site_renderer = new Content\SiteRenderer( $visibility, $paths, $visitor );

	( new Integrations\RestMeta() )->register();
	( new Integrations\Acf() )->register();
	( new Integrations\Yoast() )->register();
	( new Integrations\RankMath() )->register();

	// Changes: what moves a revision, and the routes that read by it.
	$revisions  = new Changes\Revisions( $visibility );
	$dependents = new Changes\Dependents( $visibility, new Content\Terms( $visibility, $paths ) );
	$recorder   = new Changes\Recorder( $revisions, new Changes\Consequences( $revisions, $dependents, $paths ), $visitor );
	$stored     = new Changes\StoredJson( $revisions, $recorder, $visibility, $visitor, $item_renderer, $site_renderer );
	$access     = new Changes\Access( $settings );

	$recorder->register();
	$access->register();
	( new Changes\Installer( $revisions ) )->register();
	( new Changes\Routes( $revisions, $recorder, $visibility, $access, $stored ) )->register();
	( new Changes\PostWatcher( $recorder, $visibility, $paths ) )->register();
	( new Changes\MetaWatcher( $recorder ) )->register();
	( new Changes\MediaWatcher( $recorder ) )->register();
	( new Changes\TermWatcher( $recorder, $visibility ) )->register();
	( new Changes\TermPathWatcher( $visibility, $paths ) )->register();
	( new Changes\UserWatcher( $recorder ) )->register();
	( new Changes\CommentWatcher( $recorder ) )->register();
	( new Changes\SettingWatcher( $recorder ) )->register();

	// Webhooks: a delivery to each target after each change.
	$targets    = new Webhooks\Targets( $settings );
	$queue      = new Webhooks\Queue();
	$log        = new Webhooks\Log();
	$cron       = new Webhooks\Cron();
	$loopback   = new Webhooks\Loopback();
	$handover   = new Webhooks\Handover( $queue, $loopback );
	$courier    = new Webhooks\Courier( $queue, new Webhooks\Request( $settings, $revisions, $visibility ), $log );
	$dispatcher = new Webhooks\Dispatcher( $targets, $queue, $courier, $loopback, $handover, $cron );
	$outbox     = new Webhooks\Outbox( $settings, $targets, $queue, $dispatcher );

	( new Settings\Installer( $settings, $targets ) )->register();
	$outbox->register();
	$dispatcher->register();

	// Status: what is live, from the queue and from the public site itself.
	$public_site = new Status\PublicSite( $settings, $targets );
	$progress    = new Status\Progress( $targets, $queue, $log );
	$status      = new Status\Status( $settings, $revisions, $visibility, $paths, $public_site, $progress );

	( new Status\Routes( $status, $revisions, $outbox ) )->register();

	// Previews: signed links to the public site, with unsaved edits.
	$tokens    = new Preview\Tokens();
	$edits     = new Preview\UnsavedEdits();
	$addresses = new Preview\Addresses( $settings, $public_site, $visibility );
	$links     = new Preview\Links( $addresses, $tokens );

	$links->register();
	( new Preview\PreviewRoute( $tokens, $addresses, $edits, $item_renderer ) )->register();
	( new Preview\LinkRoutes( $links, $tokens, $addresses ) )->register();
	( new Preview\BlockEditorEdits( $edits, $addresses ) )->register();
	( new Preview\ClassicEditorEdits( $edits, $addresses ) )->register();
	( new Preview\Redirects( $links ) )->register();
	( new Integrations\AcfEdits() )->register();

	// For editors: the sidebar, the toolbar, View links and headless mode.
	$scripts     = new Editor\Scripts();
	$public_urls = new Editor\PublicUrls( $settings, $visibility, $paths );
	$counterpart = new Editor\Counterpart( $public_urls );

	( new Editor\Sidebar( $scripts, $settings, $visibility, $status, $links ) )->register();
	( new Editor\Toolbar( $scripts, $status ) )->register();
	( new Editor\PostsList( $settings, $status ) )->register();
	( new Editor\BlockEditorLinks( $public_urls, $visibility, $addresses ) )->register();
	( new Editor\AdminLinks( $public_urls, $visibility, $links ) )->register();
	( new Editor\AdminClicks( $counterpart ) )->register();
	( new Editor\Headless( $settings, $counterpart ) )->register();

	// Blocks.
	$contents = new Blocks\TableOfContents();

	$contents->register();
	( new Blocks\Blocks( $scripts, $contents ) )->register();
	( new Blocks\AllowedBlocks( $settings ) )->register();

	// For administrators: the Chisel screen, Site Health and WP-CLI.
	$notices         = new Admin\Notices( $settings );
	$settings_routes = new Admin\SettingsRoutes( $settings, $status, $public_site );
	$target_routes   = new Admin\TargetRoutes( $targets, $queue, $log, $courier, $outbox );

	$notices->register();
	$settings_routes->register();
	$target_routes->register();
	( new Admin\Screen( $scripts, $settings_routes, $target_routes, $status ) )->register();
	( new Admin\SiteHealth( $settings, $notices, $status, $targets, $queue, $cron, $handover ) )->register();
	( new Admin\Command( $revisions, $status, $targets, $queue, $courier ) )->register();
} )();
