<?php
/**
 * Shows a post's comment form under a theme that has none. See `CommentFormPage`.
 *
 * @package Chisel
 */

declare(strict_types=1);

defined( 'ABSPATH' ) || exit;

add_filter( 'wp_robots', 'wp_robots_no_robots' );
remove_action( 'wp_head', '_wp_render_title_tag', 1 );
the_post();

?>
<!DOCTYPE html>
<html <?php language_attributes(); ?>>
<head>
	<meta charset="<?php bloginfo( 'charset' ); ?>">
	<meta name="viewport" content="width=device-width, initial-scale=1">
	<title><?php the_title_attribute(); ?></title>
	<style>
		body { max-width: 40rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
		textarea { display: block; box-sizing: border-box; width: 100%; }
	</style>
	<?php wp_head(); ?>
</head>
<body>
	<h1><?php the_title(); ?></h1>
	<?php
	comment_form();
	wp_footer();
	?>
</body>
</html>
