<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the table of plugins' stylesheets, which visited items name by hash.
 *
 * Each is stored once, however many pages load it. The column holds a JSON string, to pass on as it is.
 */
final class StylesheetTable {

	public static function name(): string {
		global $wpdb;

		return $wpdb->prefix . 'chisel_stylesheets';
	}

	/**
	 * Stores the stylesheets that are new.
	 *
	 * @param array<string, string> $sheets CSS by hash.
	 */
	public static function add( array $sheets ): void {
		$known = Database::rows( 'SELECT hash FROM %i WHERE hash IN (%l)', self::name(), array_keys( $sheets ) );

		foreach ( array_diff_key( $sheets, array_column( $known, 0, 0 ) ) as $hash => $css ) {
			Database::run( 'REPLACE INTO %i (hash, css) VALUES (%s, %s)', self::name(), $hash, Text::json( $css ) );
		}
	}

	/**
	 * Deletes those of these stylesheets that no item uses.
	 *
	 * @param array<string> $hashes Stylesheets that some item has stopped using.
	 */
	public static function delete_unused( array $hashes ): void {
		$sql = 'DELETE FROM %i WHERE hash = %s AND NOT EXISTS (SELECT 1 FROM %i WHERE source = %s)';

		foreach ( $hashes as $hash ) {
			Database::run( $sql, self::name(), $hash, UsesTable::name(), Dependency::stylesheet( $hash ) );
		}
	}

	/**
	 * Finds the hashes that items name, without decoding their JSON.
	 *
	 * @param array<string> $items Their JSON.
	 * @return list<string>
	 */
	public static function named_in( array $items ): array {
		$lists = '';

		foreach ( $items as $json ) {
			preg_match_all( '/"stylesheets":\[([^\]]*)\]/', $json, $found );

			$lists .= implode( ',', $found[1] );
		}

		preg_match_all( '/"(s[0-9a-f]{31})"/', $lists, $hashes );

		return array_values( array_unique( $hashes[1] ) );
	}

	/**
	 * Gives the `stylesheets` key of a reply that holds these items, with a leading comma; '' when they name none.
	 *
	 * @param array<string> $items Their JSON.
	 */
	public static function reply_key( array $items ): string {
		$pairs = array();

		// A query for each hundred keeps the SQL, and its result, small.
		foreach ( array_chunk( self::named_in( $items ), 100 ) as $hashes ) {
			foreach ( Database::rows( 'SELECT hash, css FROM %i WHERE hash IN (%l)', self::name(), $hashes ) as $row ) {
				$pairs[] = "\"$row[0]\":$row[1]";
			}
		}

		return $pairs ? ',"stylesheets":{' . implode( ',', $pairs ) . '}' : '';
	}

	/**
	 * Names a stylesheet by its content. The letter keeps PHP from taking a key of digits for a number.
	 */
	public static function hash( string $css ): string {
		return 's' . substr( hash( 'sha256', $css ), 0, 31 );
	}
}
