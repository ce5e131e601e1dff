<?php
/**
 * Plugin Name:       Chisel
 * Description:       Write in WordPress, serve a static Astro site, with true previews and word of what is live.
 * Version:           0.3.0
 * Requires at least: 6.6
 * Requires PHP:      8.1
 * License:           GPL-2.0-or-later
 * License URI:       https://www.gnu.org/licenses/gpl-2.0.html
 * Text Domain:       chisel
 * Domain Path:       /languages
 * Update URI:        false
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

defined( 'ABSPATH' ) || exit;

const VERSION = '0.3.0';
const FILE    = __FILE__;

require_once __DIR__ . '/includes/autoload.php';

// The wiring is in a function, so that its variables are not globals.
( static function (): void {
	$settings   = new Settings\Settings();
	$visibility = new Settings\Visibility( $settings );
	$paths      = new Urls\Paths();
	$scripts    = new Support\Scripts();

	$public_urls = new Urls\PublicUrls( $settings, $visibility, $paths );

	// Items and the site, as a logged-out visitor sees them.
	$anonymous     = new Tracing\AnonymousRequest();
	$site_renderer = new Site\SiteRenderer( $settings, $visibility, $paths, $anonymous );
	$comments      = new Items\Comments( $settings, $anonymous );
	$item_renderer = new Items\ItemRenderer( $visibility, $paths, $anonymous, $comments );

	( new Results\StaysInWordPress( $visibility ) )->register();
	( new Integrations\RestMeta() )->register();
	( new Integrations\Acf() )->register();
	( new Integrations\AcfEdits() )->register();
	( new Integrations\ContactForm7( $public_urls ) )->register();
	( new Integrations\Polylang() )->register();
	( new Integrations\Elementor() )->register();
	( new Integrations\Kadence( $anonymous ) )->register();
	( new Integrations\WooCommerce() )->register();
	( new Integrations\Yoast() )->register();
	( new Integrations\RankMath() )->register();
	( new Integrations\Redirection() )->register();
	( new Integrations\SafeRedirectManager() )->register();
	( new Site\FormerPermalinks() )->register();

	// Changes: watchers note them, and the items that they affect get a new revision.
	$revisions  = new Revisions\Revisions( $visibility );
	$dependents = new Changes\Dependents( $visibility, new Site\Terms( $visibility, $paths ) );
	$affected   = new Changes\AffectedItems( $revisions, $dependents, $paths );
	$tracker    = new Changes\ChangeTracker( $revisions, $affected, $anonymous );

	$unseen = new Changes\UnseenChanges( $revisions, $tracker );

	$tracker->register();
	( new Watchers\PostWatcher( $tracker, $visibility, $paths ) )->register();
	( new Watchers\MetaWatcher( $tracker ) )->register();
	( new Watchers\MediaWatcher( $tracker ) )->register();
	( new Watchers\TermWatcher( $tracker, $visibility ) )->register();
	( new Watchers\TermPathWatcher( $visibility, $paths ) )->register();
	( new Watchers\UserWatcher( $tracker ) )->register();
	( new Watchers\CommentWatcher( $tracker, $settings ) )->register();
	( new Watchers\LanguageWatcher( $tracker ) )->register();
	( new Watchers\SettingWatcher( $tracker, $settings ) )->register();
	( new Watchers\RedirectWatcher( $tracker ) )->register();

	// Visits: asking WordPress's front end for a page, and answering such a request.
	Support\MissingCode::note_active_plugins();

	$self_request = new Support\SelfRequest();
	$policy       = new Visits\VisitPolicy( $settings, $anonymous );
	$lock         = new Visits\VisitLock();
	$requests     = new Visits\VisitRequests( $self_request );
	$others       = new Visits\OtherPages( $requests, $visibility );
	$check        = new Visits\FrontEndCheck( $others, $revisions, $tracker );
	$limit        = new Visits\RateLimit( $requests, $others );
	$visits       = new Visits\Visits( $settings, $policy, $requests, $limit, $check );
	$trial        = new Visits\TrialVisit( $policy, $visits, $others, $lock );
	$visit        = Visits\Visit::from_request();

	if ( $visit ) {
		( new Visits\Page\VisitResponder( $visit, $anonymous, $item_renderer ) )->register();
	}

	// Rendering rows: each row's JSON, rendered or visited when it is first asked for.
	$direct    = new Rendering\DirectRows( $item_renderer, $site_renderer, $policy );
	$failed    = new Rendering\FailedRows( $item_renderer, $visits );
	$row       = new Rendering\RowRenderer( $visibility, $paths, $anonymous, $policy, $direct, $failed );
	$visited   = new Rendering\VisitedRows( $visits, $lock, new Rendering\VisitResults( $visits, $others, $paths ) );
	$batches   = new Rendering\BatchRenderer( $anonymous, $row, $visited );
	$stored    = new Replies\StoredJson( $revisions, $tracker, $batches );
	$rechecker = new Sweep\Rechecker( $revisions, $tracker, $unseen, $batches, $row, $visits );
	$retries   = new Sweep\Retries( $rechecker, $revisions, $tracker, $visits, $lock );

	$retries->register();

	// Webhooks: a delivery to each target after each change.
	$targets        = new Targets\Targets( $settings );
	$queue          = new Webhooks\Queue();
	$log            = new Webhooks\Log();
	$cron           = new Webhooks\Cron();
	$loopback       = new Webhooks\Loopback( $self_request );
	$loopback_check = new Webhooks\LoopbackCheck( $queue, $loopback );
	$sender         = new Webhooks\Sender( $queue, new Webhooks\Request( $settings, $revisions, $visibility ), $log );
	$runner         = new Webhooks\QueueRunner( $targets, $queue, $sender, $loopback, $loopback_check, $cron );
	$notifier       = new Webhooks\Notifier( $settings, $targets, $queue, $runner, $log );

	$notifier->register();
	$runner->register();

	// The sweep: a daily check of every row, for the changes that fire no hook.
	$rounds = new Sweep\Rounds();
	$sweep  = new Sweep\Sweep( $rounds, $revisions, $unseen, $rechecker );

	$rounds->register();
	$sweep->register();
	( new Sweep\SettingsSaves( $rounds, $anonymous ) )->register();

	// Status: what is live, from the queue and from the public site itself.
	$public_site = new Status\PublicSite( $settings, $targets );
	$progress    = new Status\Progress( $targets, $queue, $log );
	$status      = new Status\Status(
		$settings,
		$revisions,
		$visibility,
		$paths,
		$public_site,
		$progress,
		$visits,
		$unseen
	);

	// Previews: signed links to the public site, with unsaved edits.
	$tokens    = new Preview\Tokens();
	$edits     = new Preview\UnsavedEdits();
	$addresses = new Preview\Addresses( $settings, $public_site, $visibility );
	$links     = new Preview\Links( $addresses, $tokens );
	$previews  = new Preview\PreviewRenderer( $item_renderer, $edits, $anonymous, $policy, $requests, $lock );

	if ( $visit && null !== $visit->preview ) {
		( new Preview\PreviewOverlay( $visit->item, $visit->preview ) )->register();
	}

	$links->register();
	( new Preview\BlockEditorEdits( $edits, $addresses ) )->register();
	( new Preview\ClassicEditorEdits( $edits, $addresses ) )->register();
	( new Preview\PreviewRedirect( $links ) )->register();

	// The REST API, `chisel/v1`.
	$access          = new Rest\Access( $settings );
	$settings_routes = new Rest\SettingsRoutes( $settings, $status, $public_site );
	$target_routes   = new Rest\TargetRoutes( $targets, $queue, $log, $sender, $notifier );
	$results_route   = new Rest\ResultsRoute( $visibility, $policy, $visits, $public_site );
	$content_routes  = new Rest\ContentRoutes(
		$revisions,
		$tracker,
		$visibility,
		$access,
		$policy,
		$unseen,
		new Replies\ItemsPage( $stored ),
		new Replies\ChangesPage( $stored, $retries, $unseen, $revisions->setup ),
		new Rest\FatalErrorRecovery( $row )
	);

	$access->register();
	$content_routes->register();
	$results_route->register();
	$settings_routes->register();
	$target_routes->register();
	( new Rest\RequestScrubber() )->register();
	( new Rest\Cors( $settings ) )->register();
	( new Rest\PingRoute( $settings, $targets, $queue, $sender, $policy, $visits, $trial ) )->register();
	( new Rest\BlockAttributesRoute( $settings ) )->register();
	( new Rest\StatusRoutes( $status, $revisions, $notifier, $retries, $public_site, $tracker ) )->register();
	( new Rest\PreviewRoute( $tokens, $addresses, $previews ) )->register();
	( new Rest\PreviewLinkRoutes( $links, $tokens, $addresses ) )->register();

	// For administrators: the Chisel screen, Site Health and WP-CLI.
	$notices = new Admin\Notices( $settings, $visits );
	$health  = new Admin\SiteHealth(
		$settings,
		$notices,
		$status,
		$targets,
		$queue,
		$cron,
		$loopback_check,
		new Admin\VisitsHealth( $policy, $visits, $trial ),
		new Admin\SweepHealth( $rounds )
	);

	$notices->register();
	( new Admin\Screen( $scripts, $settings_routes, $target_routes, $results_route, $status ) )->register();
	( new Admin\PausedNotice( $targets, $target_routes ) )->register();
	$health->register();
	( new Admin\Command( $revisions, $status, $targets, $queue, $sender ) )->register();
	( new Admin\SweepCommand( $sweep, $rounds, $row ) )->register();

	// For editors: the sidebar and the classic editor's box, the toolbar and View links.
	( new Editor\Panels( $scripts, $settings, $visibility, $status, $links ) )->register();
	( new Editor\Toolbar( $scripts, $status ) )->register();
	( new Editor\PostsList( $settings, $status ) )->register();
	( new Editor\BlockEditorLinks( $public_urls, $visibility, $addresses ) )->register();
	( new Editor\AdminLinks( $public_urls, $visibility, $links ) )->register();

	// WordPress's front end: sending people on to the public site. A visit must get WordPress's own page.
	if ( ! $visit ) {
		$has_archives = static fn (): bool => $public_site->remembered()->pages->has_archives;
		$requested    = new Urls\RequestedPage( $public_urls, $visibility, $has_archives );

		( new FrontEnd\CommentReturn( $public_urls ) )->register();
		( new FrontEnd\CommentFormPage( $anonymous ) )->register();
		( new FrontEnd\AdminClicks( $requested ) )->register();
		( new FrontEnd\Headless( $settings, $requested ) )->register();
	}

	// Blocks.
	$contents = new Blocks\TableOfContents();

	$contents->register();
	( new Blocks\Blocks( $scripts, $contents ) )->register();
	( new Blocks\AllowedBlocks( $settings ) )->register();

	// Installing, and migrating after an update.
	( new Install\Installer( $settings, $targets, $revisions, $tracker ) )->register();
} )();
