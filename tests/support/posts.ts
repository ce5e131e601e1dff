import type { WordPress } from './wordpress.ts';

/** Saves a post as the administrator; publishes a new one unless told otherwise. Gives its ID. */
export function savePost(wp: WordPress, fields: Record<string, unknown>): Promise<number> {
	return wp.php(
		`wp_set_current_user( 1 );
		$args = wp_slash( $args );
		return isset( $args['ID'] ) ? wp_update_post( $args, true ) : wp_insert_post( $args + array( 'post_status' => 'publish' ), true );`,
		fields,
	);
}

/** Publishes `Post 1` to `Post <amount>`, a day apart. Gives their IDs. */
export function publishPosts(wp: WordPress, amount: number): Promise<number[]> {
	return wp.php(
		`wp_set_current_user( 1 );
		return array_map(
			fn ( $n ) => wp_insert_post( array(
				'post_title'   => "Post $n",
				'post_content' => "<p>The text of post $n.</p>",
				'post_status'  => 'publish',
				'post_date'    => gmdate( 'Y-m-d H:i:s', strtotime( "2020-01-01 +$n days" ) ),
			) ),
			range( 1, $args )
		);`,
		amount,
	);
}
