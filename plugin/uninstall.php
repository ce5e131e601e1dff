<?php
/**
 * Removes all that the plugin stored, from every site of a network.
 *
 * Options, transients, cron hooks and tables are named `chisel_…`, and meta `_chisel_…`.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

require_once __DIR__ . '/includes/autoload.php';

( new Install\Uninstaller() )->run();
