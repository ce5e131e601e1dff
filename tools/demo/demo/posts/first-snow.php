<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'First snow',
	'excerpt'  => 'The hill you have climbed all summer is a different hill today. Introduce yourself again.',
	'days_ago' => 86,
	'category' => 'Hills',
	'tags'     => array( 'Winter', 'Kit' ),
	'picture'  => 'snowline',
	'blocks'   => array(
		paragraph( 'It came in the night, down to about the level of the top wall. Below that, November; above it, a new country with no paths and one set of hare’s tracks.' ),
		heading( 'What changes' ),
		columns(
			array(
				'Time'    => 'There are eight hours of light, and everything takes a third longer.',
				'The way' => 'Paths vanish and cairns look like rocks. Count your paces.',
				'Lunch'   => 'Eaten standing, in gloves. Cut it up at home.',
			)
		),
		callout(
			'warning',
			'Pick a time to turn round',
			'Choose it at breakfast, while you are warm and sensible, and keep to it.'
		),
		paragraph( 'We turned a hundred metres short of the top, and were in the valley as the windows lit. The hill is still there.' ),
	),
);
