<?php

declare(strict_types=1);

namespace Chisel\Tests\Rendering;

use Chisel\Results\Failure;
use Chisel\Revisions\RenderMarks;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;
use PHPUnit\Framework\Attributes\TestWith;
use RuntimeException;
use WP_Post;

/** One broken item keeps its last good JSON, and holds up nothing else. */
final class FailuresTest extends ReadingTestCase {

	private WP_Post $post;

	private string $cursor;

	protected function setUp(): void {
		parent::setUp();

		$this->post   = $this->make_post( array( 'post_content' => 'Teaser. <!--more--> Secret words.' ) );
		$this->cursor = $this->sync()['cursor'];
	}

	#[DataProvider( 'faults' )]
	public function test_a_broken_item_fails_alone_until_it_is_mended(
		string $hook,
		callable $fault,
		string $reason,
	): void {
		$edited    = $this->make_post();
		$withdrawn = $this->make_post();
		$cursor    = $this->sync()['cursor'];
		$broken    = fn ( $value ) => str_contains( wp_json_encode( $value ), 'Broken' ) ? $fault( $value ) : $value;

		add_filter( $hook, $broken, 99 );
		$this->update( $this->post, array( 'post_content' => 'Broken' ) );
		$this->update( $edited, array( 'post_title' => 'Edited' ) );
		$this->update( $withdrawn, array( 'post_status' => 'private' ) );

		$delta = $this->sync( $cursor );
		$idle  = $this->changes( $delta['cursor'] );

		$this->assertStringContainsString( 'Teaser', $delta['items'][ $this->post->ID ]['content'] );
		$this->assertSame( 'Edited', $delta['items'][ $edited->ID ]['title'] );
		$this->assertSame( array( $withdrawn->ID ), $delta['deleted'] );
		$this->assertSame( array( $this->post->ID ), array_column( $idle['failed'], 'id' ) );
		$this->assertStringContainsString( $reason, $this->standing()['reason'] );

		$this->announced = array();
		$this->retry();

		$this->assertSame( array(), $this->announced, 'A retry that fails again starts no build.' );

		remove_filter( $hook, $broken, 99 );
		$this->retry();

		$this->assertCount( 1, $this->announced );
		$this->assertSame( "<p>Broken</p>\n", $this->sync( $delta['cursor'] )['items'][ $this->post->ID ]['content'] );
		$this->assertNotSame( 'failed', $this->standing()['state'] );
	}

	public static function faults(): array {
		$query = function ( $html ) {
			$GLOBALS['wpdb']->suppress_errors();
			$GLOBALS['wpdb']->get_var( 'SELECT is_member FROM lost_table' );
			$GLOBALS['wpdb']->suppress_errors( false );

			return $html;
		};

		return array(
			'a filter throws' => array( 'the_content', fn () => throw new RuntimeException(), 'ends with an error' ),
			'no item'         => array( 'chisel_item', fn () => null, 'chisel_item' ),
			'a null title'    => array(
				'chisel_item',
				fn ( $item ) => array( 'title' => null ) + $item,
				'chisel_item',
			),
			'over the limit'  => array( 'the_content', fn () => str_repeat( 'x', Failure::MAX_BYTES ), '4 MB' ),
			'a query fails'   => array( 'the_content', $query, 'database query failed' ),
		);
	}

	#[TestWith( array( 'password' ) )]
	#[TestWith( array( 'filter' ) )]
	#[TestWith( array( 'shortcode' ) )]
	public function test_an_item_that_hangs_keeps_no_text_that_it_now_hides( string $gate ): void {
		add_shortcode( 'hangs', fn () => $this->fail( 'The shortcode ran again.' ) );
		add_shortcode( 'members', fn () => 'Join us.' );
		add_filter( 'the_content', fn ( $html ) => 'filter' === $gate ? strtok( $html, '.' ) : $html );

		$text = 'shortcode' === $gate ? '[members]Secret words.[/members]' : 'Secret words.';

		$this->update(
			$this->post,
			array(
				'post_content'  => "Teaser. [hangs] $text",
				'post_password' => 'password' === $gate ? 'x' : '',
			)
		);
		$this->leave_mark( RenderMarks::ALONE );

		$this->assertStringNotContainsString( 'Secret', wp_json_encode( $this->sync() ) );
		$this->assertStringContainsString( '15 seconds', $this->standing()['reason'] );
	}

	public function test_an_item_that_hangs_keeps_text_that_was_only_edited(): void {
		add_shortcode( 'hangs', fn () => $this->fail( 'The shortcode ran again.' ) );

		$this->update( $this->post, array( 'post_content' => 'Other words. [hangs]' ) );
		$this->leave_mark( RenderMarks::ALONE );

		$this->assertStringContainsString( 'Secret words', $this->item( $this->post )['content'] );
	}

	public function test_a_row_of_a_batch_that_never_ended_is_marked_alone_while_it_renders(): void {
		global $wpdb;

		$steps = array();

		array_map( fn () => $this->make_post(), range( 1, 25 ) );
		add_filter(
			'chisel_item',
			function ( $item ) use ( &$steps, $wpdb ) {
				$steps[ $item['id'] ] = (int) $wpdb->get_var(
					"SELECT render_step FROM wp_chisel_items WHERE id = {$item['id']}"
				);

				return $item;
			}
		);

		$this->update( $this->post, array( 'post_title' => 'Innocent' ) );
		$this->leave_mark( RenderMarks::IN_BATCH );

		$this->assertSame( 'Innocent', $this->item( $this->post )['title'] );
		$this->assertSame( RenderMarks::ALONE, $steps[ $this->post->ID ] );
		$this->assertSame( RenderMarks::IN_BATCH, end( $steps ) );
	}

	#[TestWith( array( 'wp_posts', 'SELECT broken' ) )]
	#[TestWith( array( 'wp_postmeta', 'SELECT * FROM lost_table' ) )]
	#[TestWith( array( 'wp_postmeta', '' ) )]
	public function test_a_failed_query_of_wordpress_fails_the_read_and_is_not_stored(
		string $table,
		string $sent,
	): void {
		global $wpdb;

		$spoil = fn ( $sql ) => preg_match( "/^SELECT .* FROM $table WHERE (post_id|ID) IN/", $sql ) ? $sent : $sql;

		add_filter( 'the_content', fn ( $html ) => get_post_meta( get_the_ID(), 'paid', true ) ? 'Pay.' : $html );
		update_post_meta( $this->post->ID, 'paid', 1 );
		$this->update( $this->post, array( 'post_title' => 'Paid' ) );
		do_action( 'chisel_flush' );

		add_filter( 'query', $spoil );
		$wpdb->suppress_errors();
		$status = $this->rest( 'GET', 'chisel/v1/changes', array( 'since' => $this->cursor ) )->get_status();
		$wpdb->suppress_errors( false );
		remove_filter( 'query', $spoil );

		// After a query that was dropped, WordPress trips over the rows of the one before.
		$this->take_notices();
		$this->assertSame( 500, $status );
		$this->assertSame( 'Pay.', $this->sync( $this->cursor )['items'][ $this->post->ID ]['content'] );
	}

	public function test_a_withdrawal_goes_out_while_the_site_and_all_content_fail(): void {
		$this->make_page( 'about' );

		$cursor = $this->sync()['cursor'];

		add_filter( 'the_content', fn () => throw new RuntimeException() );
		add_filter( 'get_site_icon_url', fn () => throw new RuntimeException() );
		$this->make_post();
		wp_trash_post( $this->post->ID );

		$delta = $this->sync( $cursor );

		$this->assertSame( array( $this->post->ID ), $delta['deleted'] );
		$this->assertSame( 'About', $delta['site']['menus'][0]['items'][0]['label'] );
		$this->assertContains( 0, array_column( $this->changes( $delta['cursor'] )['failed'], 'id' ) );
	}

	public function test_no_select_is_longer_than_wp_engine_allows(): void {
		$longest = 0;
		$link    = fn ( $n ) => '<a href="' . home_url( "/a-rather-long-slug-of-some-old-post-number-$n/" ) . '">x</a>';

		add_filter(
			'query',
			function ( $sql ) use ( &$longest ) {
				$longest = max( $longest, str_starts_with( $sql, 'SELECT' ) ? strlen( $sql ) : 0 );

				return $sql;
			}
		);

		$this->rendered( implode( array_map( $link, range( 1, 450 ) ) ) );
		array_map( fn ( $n ) => update_post_meta( $this->post->ID, "key-$n", 1 ), range( 1, 450 ) );
		$this->sync();

		$this->assertGreaterThan( 10000, $longest );
		$this->assertLessThan( 16384, $longest );
	}

	/** Leaves the item as a request does that began to render it a minute ago, and never ended. */
	private function leave_mark( int $step ): void {
		global $wpdb;

		do_action( 'chisel_flush' );

		$mark = array(
			'render_step'  => $step,
			'render_began' => time() - 60,
		);

		$wpdb->update( 'wp_chisel_items', $mark, array( 'id' => $this->post->ID ) );
	}

	private function retry(): void {
		$GLOBALS['wpdb']->query( 'UPDATE wp_chisel_results SET retry_at = 1 WHERE retry_at > 0' );

		do_action( 'chisel_retry' );
		do_action( 'chisel_flush' );
	}

	private function standing(): array {
		$this->act_as( 'editor' );

		return $this->rest( 'GET', 'chisel/v1/status', array( 'id' => $this->post->ID ) )->get_data();
	}
}
