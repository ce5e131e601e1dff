<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'The far side of the estuary',
	'excerpt'  => 'Still a draft: you can preview it, and nobody else can see it.',
	'days_ago' => 0,
	'category' => 'Coast',
	'tags'     => array( 'Tides' ),
	'picture'  => 'low-tide',
	'status'   => 'draft',
	'blocks'   => array(
		paragraph( 'It is eight hundred metres away, and we have looked at it for years. By the nearest bridge it is a walk of two days.' ),
		callout(
			'note',
			'This is a draft',
			'Press Preview to see it on the site, or Publish to make it live.'
		),
	),
);
