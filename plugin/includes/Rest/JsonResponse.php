<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Support\Text;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Holds a REST response that is already encoded as JSON.
 *
 * The JSON is decoded only if PHP code asks for the data, as for an internal request, `_fields` or
 * `_envelope`.
 */
final class JsonResponse extends WP_REST_Response {

	private ?string $json = null;

	public static function of( string $json ): self {
		$response       = new self();
		$response->json = $json;

		return $response;
	}

	/**
	 * The JSON, unless the data has been replaced.
	 */
	public function json(): ?string {
		return $this->json;
	}

	public function get_data(): mixed {
		return null === $this->json ? $this->data : $this->data ??= Text::from_json( $this->json );
	}

	/**
	 * @param mixed $data In place of the JSON.
	 */
	public function set_data( $data ): void {
		$this->json = null;
		$this->data = $data;
	}
}
