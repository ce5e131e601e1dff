<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\InvalidSettings;
use Chisel\Settings\Settings;
use WP_Error;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `POST /block-attributes`, by which the public site asks for the attributes of the blocks that it swaps.
 *
 * The route only adds to the setting, because several copies of a site may ask for different blocks.
 */
final class BlockAttributesRoute {

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_route( ... ) );
	}

	private function add_route(): void {
		$text = static fn ( string $description ): array => compact( 'description' ) + array(
			'type'     => 'string',
			'required' => true,
		);

		register_rest_route(
			'chisel/v1',
			'/block-attributes',
			array(
				'methods'             => 'POST',
				'callback'            => $this->add( ... ),
				'permission_callback' => $this->check( ... ),
				'args'                => array(
					'names'     => $text( __( 'The names of the blocks, with commas between them.', 'chisel' ) ),
					'signature' => $text( __( 'Proves that the caller has the secret.', 'chisel' ) ),
				),
			)
		);
	}

	private function check( WP_REST_Request $request ): bool|WP_Error {
		$signatures = new Signatures( $this->settings );

		if ( $signatures->is_fresh( "chisel-blocks.{$request['names']}", $request['signature'] ) ) {
			return true;
		}

		return new WP_Error(
			'chisel_wrong_signature',
			__( 'CHISEL_SECRET is not WordPress’s, or one of the two clocks is wrong.', 'chisel' ),
			array( 'status' => 403 )
		);
	}

	/**
	 * @return array{names: list<string>}|WP_Error
	 */
	private function add( WP_REST_Request $request ): array|WP_Error {
		$names = array( ...$this->settings->get( 'block_attributes' ), ...explode( ',', $request['names'] ) );

		try {
			$this->settings->update( array( 'block_attributes' => array_values( array_unique( $names ) ) ) );
		} catch ( InvalidSettings $error ) {
			return new WP_Error( 'rest_invalid_param', $error->getMessage(), array( 'status' => 400 ) );
		}

		return array( 'names' => $this->settings->get( 'block_attributes' ) );
	}
}
