<?php

declare(strict_types=1);

namespace Chisel\Tests\Blocks;

use Chisel\Settings\Settings;
use Chisel\Tests\TestCase;
use WP_Block_Editor_Context;

final class AllowedBlocksTest extends TestCase {

	protected function setUp(): void {
		parent::setUp();

		( new Settings() )->update( array( 'allowed_blocks' => array( 'core/paragraph', 'core/list' ) ) );
	}

	private function allowed( string $name = 'core/edit-post' ): array|bool {
		return get_allowed_block_types( new WP_Block_Editor_Context( compact( 'name' ) ) );
	}

	public function test_the_post_editor_gets_the_chosen_blocks_and_the_inner_parts_of_any(): void {
		$names = array(
			'core/paragraph',
			'core/list',
			'core/list-item',
			'core/column',
			'core/columns',
			'core/nextpage',
			'chisel/callout',
		);

		$this->assertSame( array_slice( $names, 0, 4 ), array_values( array_intersect( $names, $this->allowed() ) ) );
	}

	public function test_the_site_editor_keeps_every_block(): void {
		$this->assertTrue( $this->allowed( 'core/edit-site' ) );
	}

	public function test_another_plugins_limit_is_never_widened(): void {
		add_filter( 'allowed_block_types_all', static fn (): array => array( 'core/paragraph', 'core/image' ) );

		$this->assertSame( array( 'core/paragraph' ), $this->allowed() );
	}

	public function test_with_no_setting_every_block_is_allowed(): void {
		( new Settings() )->update( array( 'allowed_blocks' => null ) );

		$this->assertTrue( $this->allowed() );
	}
}
