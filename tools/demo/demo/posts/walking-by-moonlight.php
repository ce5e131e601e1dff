<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'Walking by moonlight',
	'excerpt'  => 'Leave the torch off for twenty minutes, and the hill comes back in silver.',
	'days_ago' => 47,
	'category' => 'Photography',
	'tags'     => array( 'Light', 'Night' ),
	'picture'  => 'moonrise',
	'blocks'   => array(
		paragraph( 'A torch shows you two metres of path and blinds you to the rest. Under a full moon, on ground you know, you can do without. Your eyes need about twenty minutes, and one glance at a phone starts the clock again.' ),
		heading( 'Settings to start from' ),
		table(
			'Moon | Shutter | Aperture | ISO',
			'Full | 15 s | f/4 | 800',
			'Half | 20 s | f/2.8 | 1600',
			'None | 20 s | f/2 | 6400'
		),
		paragraph( 'The camera will try to make it look like noon. Let it be darker than it wants: the picture should feel like the night did.' ),
		callout(
			'tip',
			'Go two days early',
			'Just before it is full, the moon is already up at dusk, and you can be in bed by midnight.'
		),
	),
);
