<?php
/**
 * A REST response that is JSON already.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Content\Text;
use WP_REST_Response;

/**
 * It is decoded only if PHP code asks for its data: an internal request, `_fields`, `_envelope`.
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
