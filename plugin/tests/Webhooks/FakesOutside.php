<?php

declare(strict_types=1);

namespace Chisel\Tests\Webhooks;

use Chisel\Revisions\Revisions;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Targets\Target;
use Chisel\Targets\TargetForm;
use Chisel\Targets\Targets;
use Chisel\Webhooks\Log;
use Chisel\Webhooks\Queue;
use Chisel\Webhooks\Request;
use Chisel\Webhooks\Sender;
use PHPUnit\Framework\Attributes\After;
use WP_Error;

/** Stands in for targets, the public site and the server's environment. */
trait FakesOutside {

	/** Each request that WordPress has made, with its `url`. */
	private array $requests = array();

	private array $variables = array();

	#[After]
	protected function unset_variables(): void {
		array_map( 'putenv', $this->variables );
	}

	private function set_variable( string $name, string $value ): void {
		$this->variables[] = $name;
		putenv( "$name=$value" );
	}

	private function answer_with( array|WP_Error|callable $reply ): void {
		remove_all_filters( 'pre_http_request' );
		add_filter(
			'pre_http_request',
			function ( $ignored, array $args, string $url ) use ( $reply ) {
				$this->requests[] = compact( 'url' ) + $args;

				return is_callable( $reply ) ? $reply() : $reply;
			},
			10,
			3
		);
	}

	private static function reply( int $code, string $body = '', array $headers = array() ): array {
		return compact( 'body', 'headers' ) + array( 'response' => compact( 'code' ) );
	}

	private function add_target( string $kind = 'chisel', array $fields = array() ): Target {
		$target = TargetForm::read( compact( 'kind' ) + $fields + array( 'url' => 'https://site.test' ) );
		( new Targets( new Settings() ) )->save( $target );

		return $target;
	}

	private function sender(): Sender {
		return new Sender(
			new Queue(),
			new Request( new Settings(), new Revisions(), new Visibility( new Settings() ) ),
			new Log()
		);
	}
}
