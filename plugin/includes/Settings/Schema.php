<?php

declare(strict_types=1);

namespace Chisel\Settings;

defined( 'ABSPATH' ) || exit;

/**
 * Declares each setting, as a property of a REST schema.
 *
 * The defaults, the checks and the `/settings` route all come from this list. `readonly` keeps a
 * setting from being written through that route, and an empty `context` from being read there.
 * Two keywords are Chisel's: `variable` names the constant that can fix a setting, and
 * `SettingSanitizer` knows the formats `site`, `origin`, `block` and `secret`.
 */
final class Schema {

	public const PROPERTIES = array(
		// The public site.
		'site_url'         => array(
			'type'     => 'string',
			'format'   => 'site',
			'default'  => '',
			'variable' => 'CHISEL_SITE',
		),
		// Where previews open, if not on the public site.
		'preview_url'      => array(
			'type'    => 'string',
			'format'  => 'site',
			'default' => '',
		),
		// The post types that the public site shows; null for all public ones.
		'post_types'       => self::NAMES,
		// Whether items are visited or rendered directly.
		'render_method'    => array(
			'type'    => 'string',
			'enum'    => array( 'auto', 'visit', 'direct' ),
			'default' => 'auto',
		),
		// What to do while WordPress turns all visitors away.
		'when_closed'      => array(
			'type'    => 'string',
			'enum'    => array( 'ask', 'publish', 'wait' ),
			'default' => 'ask',
		),
		// The blocks that the inserter offers; null for all.
		'allowed_blocks'   => self::NAMES,
		// The blocks whose attributes are published. A callout's are all on its page.
		'block_attributes' => array(
			'type'     => 'array',
			'items'    => array(
				'type'   => 'string',
				'format' => 'block',
			),
			'maxItems' => self::MAX_LIST,
			'default'  => array( 'chisel/callout' ),
		),
		// Whether items have their comments. A new install switches this on.
		'comments'         => self::OFF,
		// Whether comments have avatars, which a visitor's browser asks of Gravatar.
		'comment_avatars'  => self::OFF,
		// The origins whose scripts may read `chisel/v1`.
		'cors_origins'     => array(
			'type'     => 'array',
			'items'    => array(
				'type'   => 'string',
				'format' => 'origin',
			),
			'maxItems' => self::MAX_LIST,
			'default'  => array(),
		),
		// Whether the public routes need an application password.
		'private_api'      => self::OFF,
		// Whether WordPress sends its visitors to the public site.
		'headless'         => self::OFF,
		// Seconds without a change before a hosted target is told. A PHP process sleeps through them.
		'quiet_period'     => array(
			'type'    => 'integer',
			'minimum' => 0,
			'maximum' => 60,
			'default' => 10,
		),
		// Signs webhooks.
		'secret'           => array(
			'type'     => 'string',
			'format'   => 'secret',
			'default'  => '',
			'readonly' => true,
			'variable' => 'CHISEL_SECRET',
		),
		// Replaced secrets, each with the Unix time at which it stops signing.
		'old_secrets'      => array(
			'type'     => 'object',
			'default'  => array(),
			'readonly' => true,
			'context'  => array(),
		),
	);

	private const MAX_LIST = 1000;

	private const OFF = array(
		'type'    => 'boolean',
		'default' => false,
	);

	private const NAMES = array(
		'type'     => array( 'array', 'null' ),
		'items'    => array( 'type' => 'string' ),
		'minItems' => 1,
		'maxItems' => self::MAX_LIST,
		'default'  => null,
	);

	/**
	 * Gives one keyword's value for each setting that has the keyword.
	 *
	 * @return array<string, mixed> By setting.
	 */
	public static function keyword( string $keyword ): array {
		$values = array();

		foreach ( self::PROPERTIES as $name => $schema ) {
			if ( array_key_exists( $keyword, $schema ) ) {
				$values[ $name ] = $schema[ $keyword ];
			}
		}

		return $values;
	}

	/**
	 * Gives the settings that the `/settings` route shows.
	 *
	 * @return array<string, array<string, mixed>>
	 */
	public static function readable(): array {
		return array_diff_key( self::PROPERTIES, self::keyword( 'context' ) );
	}

	/**
	 * Gives the settings that the `/settings` route changes.
	 *
	 * @return array<string, array<string, mixed>>
	 */
	public static function writable(): array {
		return array_diff_key( self::PROPERTIES, self::keyword( 'readonly' ) );
	}
}
