<?php

declare(strict_types=1);

namespace Chisel\Tests\Preview;

use Chisel\Settings\Settings;
use Chisel\Tests\TestCase;
use WP_Post;
use WP_REST_Response;

/** A WordPress whose public site shows previews, with an editor logged in. */
abstract class PreviewTestCase extends TestCase {

	protected function setUp(): void {
		parent::setUp();

		$this->configure(
			array(
				'site_url'    => 'https://www.example.com',
				'preview_url' => 'https://preview.example.com',
			)
		);
		$this->act_as( 'editor' );
	}

	protected function configure( array $changes ): void {
		( new Settings() )->update( $changes );
	}

	protected function make_draft( array $fields = array() ): WP_Post {
		return $this->make_post( $fields + array( 'post_status' => 'draft' ) );
	}

	protected function token_in( string $url ): string {
		parse_str( (string) wp_parse_url( html_entity_decode( $url ), PHP_URL_QUERY ), $query );

		return $query['token'] ?? $this->fail( "No token in $url" );
	}

	/** Asks for a link's item as the public site does: with no login. */
	protected function open( string $url ): WP_REST_Response {
		$user = wp_get_current_user();
		$this->act_as( 'visitor' );

		$response = $this->rest( 'GET', 'chisel/v1/preview', array( 'token' => $this->token_in( $url ) ) );
		$this->act_as( $user );

		return $response;
	}

	/** The item behind a link, as JSON gives it. */
	protected function item_at( string $url ): array {
		$response = $this->open( $url );
		$this->assertSame( 200, $response->get_status() );

		return json_decode( wp_json_encode( $response->get_data() ), true );
	}

	protected function share( WP_Post $post ): string {
		return $this->rest( 'POST', 'chisel/v1/preview-link', array( 'id' => $post->ID ) )->get_data()['url'];
	}
}
