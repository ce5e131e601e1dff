<?php

declare(strict_types=1);

namespace Chisel\Sniffs\Files;

use PHP_CodeSniffer\Files\File;
use PHP_CodeSniffer\Standards\Generic\Sniffs\Files\LineLengthSniff as GenericLineLengthSniff;

/**
 * Limits the length of a line, unless the line holds only a string.
 *
 * A translatable string must be one literal, so it cannot be broken.
 */
final class LineLengthSniff extends GenericLineLengthSniff {

	/**
	 * @param File                             $file     The file that is being checked.
	 * @param array<int, array<string, mixed>> $tokens   Its tokens.
	 * @param int                              $position The first token of the line after the one to check.
	 */
	protected function checkLineLength( $file, $tokens, $position ): void {
		$line  = $tokens[ $position - 1 ]['line'];
		$kinds = array();

		for ( $index = $position - 1; $index >= 0 && $tokens[ $index ]['line'] === $line; $index-- ) {
			$kinds[] = $tokens[ $index ]['code'];
		}

		$kinds = array_values( array_diff( $kinds, array( T_WHITESPACE, T_COMMA, T_SEMICOLON ) ) );

		if ( array( T_CONSTANT_ENCAPSED_STRING ) !== $kinds && array( T_DOUBLE_QUOTED_STRING ) !== $kinds ) {
			parent::checkLineLength( $file, $tokens, $position );
		}
	}
}
