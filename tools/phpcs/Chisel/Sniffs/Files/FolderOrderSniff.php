<?php

declare(strict_types=1);

namespace Chisel\Sniffs\Files;

use PHP_CodeSniffer\Files\File;
use PHP_CodeSniffer\Sniffs\Sniff;

/**
 * Checks that a class of the plugin uses only its own folder and earlier ones, so that no cycle can form.
 */
final class FolderOrderSniff implements Sniff {

	/** @var list<string> The folders of plugin/includes, in order. The ruleset gives them. */
	public array $folders = array();

	/**
	 * @return list<int|string>
	 */
	public function register(): array {
		return array( T_NAMESPACE, T_NS_SEPARATOR );
	}

	/**
	 * @param int $position A token of a kind that `register()` names.
	 */
	public function process( File $file, $position ): void {
		$tokens = $file->getTokens();
		$folder = (string) preg_replace( '#^.*/plugin/includes/|/.*$#', '', $file->getFilename() );
		$rank   = array_search( $folder, $this->folders, true );

		if ( T_NAMESPACE === $tokens[ $position ]['code'] ) {
			if ( false === $rank ) {
				$file->addError( "Give the folder $folder its place in .phpcs.xml.", $position, 'Unlisted' );
			}

			return;
		}

		$used = 'Chisel' === $tokens[ $position - 1 ]['content'] ? $tokens[ $position + 1 ]['content'] : '';

		if ( in_array( $used, array_slice( $this->folders, (int) $rank + 1 ), true ) ) {
			$file->addError( "$folder may use only earlier folders, and $used is later.", $position, 'Later' );
		}
	}
}
