<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'  => 'Colophon',
	'parent' => 'about',
	'blocks' => array(
		paragraph( 'How a page gets from the editor to you.' ),
		heading( 'Three steps' ),
		columns(
			array(
				'Write' => 'In WordPress, with the blocks and media library that editors know.',
				'Build' => 'Chisel fetches what changed, and Astro renders the pages that show it.',
				'Serve' => 'Visitors get plain files. WordPress can be down, and they will not notice.',
			)
		),
		paragraph( 'The landscapes were painted by a short program when this site first started.' ),
	),
);
