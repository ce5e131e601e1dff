<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'Start here: five things to try',
	'excerpt'  => 'This journal is written in WordPress and served as static files. Here is how to watch the two keep step.',
	'days_ago' => 0,
	'category' => 'Workshop',
	'tags'     => array( 'Guides' ),
	'picture'  => 'first-light',
	'blocks'   => array(
		paragraph( 'Everything on this site was written in the WordPress that started beside it. The page you are reading is a plain file, made by Astro. Keep both open, side by side, and try these.' ),
		table_of_contents(),
		heading( 'Change a word' ),
		paragraph( 'Open this post in the editor, change anything, and press Save. Reload this page: it is already here. Only the pages that show your change were made again.' ),
		callout(
			'tip',
			'Watch the sidebar',
			'The Chisel panel in the editor says when a change is live. It knows because it asked this site.'
		),
		heading( 'Preview a draft' ),
		paragraph( 'A draft called <em>The far side of the estuary</em> is waiting in the list of posts. Preview shows it in this design, though no visitor can reach it. Copy its preview link, and it opens for someone with no account.' ),
		heading( 'Rename a category' ),
		paragraph( 'Call ' . link_to( '/category/walks/coast/', 'Coast' ) . ' something else. Every card, post and listing that names it follows.' ),
		heading( 'Add a picture' ),
		paragraph( 'Drop a large photograph into any post. The site keeps its own copy, in several sizes, so visitors never wait on WordPress.' ),
		heading( 'Restyle it' ),
		paragraph( 'The design is an ordinary Astro project, in the <code>site</code> folder. Its colours and type are a few custom properties in <code>src/styles/theme.css</code>.' ),
		button( 'How it works', home_url( '/about/colophon/' ) ),
	),
);
