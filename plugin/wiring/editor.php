<?php
/**
 * Previews, the editors' screens and the blocks.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;
