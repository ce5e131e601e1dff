<?php
/**
 * What the public site reads, and what tells it to read again.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

/**
 * @var Settings\Settings $settings
 * @var Changes\Revisions $revisions
 */

$visibility = new Content\Visibility( $settings );
$paths      = new Content\Paths();
$visitor    = new Content\Visitor();
$renderer   = new Content\ItemRenderer( $visibility, $paths, $visitor );
$dependents = new Changes\Dependents( $visibility, new Content\Terms( $visibility, $paths ) );
$recorder   = new Changes\Recorder( $revisions, new Changes\Consequences( $revisions, $dependents, $paths ), $visitor );
$stored     = new Changes\StoredJson( $revisions, $recorder, $visibility, $visitor, $renderer, new Content\SiteRenderer( $visibility, $paths, $visitor ) );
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

( new Integrations\RestMeta() )->register();
( new Integrations\Acf() )->register();
( new Integrations\Yoast() )->register();
( new Integrations\RankMath() )->register();
