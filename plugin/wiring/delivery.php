<?php
/**
 * Settings, deliveries, the status and the administrator's screens.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

$targets  = new Webhooks\Targets( $settings );
$queue    = new Webhooks\Queue();
$log      = new Webhooks\Log();
$cron     = new Webhooks\Cron();
$loopback = new Webhooks\Loopback();
$handover = new Webhooks\Handover( $queue, $loopback );
$courier  = new Webhooks\Courier( $queue, new Webhooks\Request( $settings, $revisions, $visibility ), $log );

$dispatcher = new Webhooks\Dispatcher( $targets, $queue, $courier, $loopback, $handover, $cron );
$outbox     = new Webhooks\Outbox( $settings, $targets, $queue, $dispatcher );

$public_site = new Status\PublicSite( $settings, $targets );
$status      = new Status\Status( $settings, $revisions, $visibility, $paths, $public_site, new Status\Progress( $targets, $queue, $log ) );

$notices         = new Admin\Notices( $settings );
$settings_routes = new Admin\SettingsRoutes( $settings, $status, $public_site );
$target_routes   = new Admin\TargetRoutes( $targets, $queue, $log, $courier, $outbox );

( new Settings\Installer( $settings, $targets ) )->register();
( new Settings\Cors( $settings ) )->register();
( new Settings\PingRoute( $settings ) )->register();

$outbox->register();
$dispatcher->register();
( new Status\Routes( $status, $revisions, $outbox ) )->register();

$notices->register();
$settings_routes->register();
$target_routes->register();
( new Admin\Screen( new Editor\Scripts(), $settings_routes, $target_routes, $status ) )->register();
( new Admin\SiteHealth( $settings, $notices, $status, $targets, $queue, $cron, $handover ) )->register();
( new Admin\Command( $revisions, $status, $targets, $queue, $courier ) )->register();
