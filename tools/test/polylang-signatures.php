<?php
/**
 * Tells PHPStan of the functions of Polylang that the plugin calls. The file is never run.
 *
 * @package Chisel
 */

declare(strict_types=1);

// phpcs:disable

function PLL(): mixed {}
function pll_translate_string( string $text, string $language ): string {}
function pll_is_translated_post_type( mixed $type ): bool {}
function pll_is_translated_taxonomy( string $taxonomy ): bool {}
/** @return array<string, int> */
function pll_get_post_translations( int $id ): array {}
/** @return array<string, int> */
function pll_get_term_translations( int $id ): array {}
