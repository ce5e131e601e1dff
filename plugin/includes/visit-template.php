<?php
/**
 * Loads a visited page's template, and then notes that the template came to its end and did not exit.
 *
 * It is a file, so that the template runs in the global scope as it always does. See `TemplateWatcher`.
 *
 * @package Chisel
 */

declare(strict_types=1);

defined( 'ABSPATH' ) || exit;

$template = apply_filters( 'chisel_internal_template', '' );

require $template;

do_action( 'chisel_internal_template_ended' );
