<?php
/**
 * Previews, the editors' screens and the blocks.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

$scripts     = new Editor\Scripts();
$tokens      = new Preview\Tokens();
$edits       = new Preview\UnsavedEdits();
$addresses   = new Preview\Addresses( $settings, $public_site, $visibility );
$links       = new Preview\Links( $addresses, $tokens );
$public_urls = new Editor\PublicUrls( $settings, $visibility, $paths );
$counterpart = new Editor\Counterpart( $public_urls );
$contents    = new Blocks\TableOfContents();

$links->register();
( new Preview\PreviewRoute( $tokens, $addresses, $edits, $renderer ) )->register();
( new Preview\LinkRoutes( $links, $tokens, $addresses ) )->register();
( new Preview\BlockEditorEdits( $edits, $addresses ) )->register();
( new Preview\ClassicEditorEdits( $edits, $addresses ) )->register();
( new Preview\Redirects( $links ) )->register();
( new Integrations\AcfEdits() )->register();

( new Editor\BlockEditorLinks( $public_urls, $visibility, $addresses ) )->register();
( new Editor\AdminLinks( $public_urls, $visibility, $links ) )->register();
( new Editor\AdminClicks( $counterpart ) )->register();
( new Editor\Sidebar( $scripts, $settings, $visibility, $status, $links ) )->register();
( new Editor\Toolbar( $scripts, $status ) )->register();
( new Editor\PostsList( $settings, $status ) )->register();
( new Editor\Headless( $settings, $counterpart ) )->register();

$contents->register();
( new Blocks\Blocks( $scripts, $contents ) )->register();
( new Blocks\AllowedBlocks( $settings ) )->register();
