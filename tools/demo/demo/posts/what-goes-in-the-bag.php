<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'What goes in the bag',
	'excerpt'  => 'Four kilograms, refined over ten years, mostly by leaving things at home and seeing what happened.',
	'days_ago' => 30,
	'category' => 'Workshop',
	'tags'     => array( 'Kit', 'Guides' ),
	'picture'  => 'larches',
	'blocks'   => array(
		paragraph( 'After each walk, empty the bag into three piles: used, unused, and glad to have had. The middle pile stays at home next time. That is the whole method.' ),
		table(
			'Thing | Weight | Why',
			'Waterproofs | 620 g | It will',
			'Warm layer | 380 g | For stopping',
			'Map and compass | 140 g | No battery',
			'Head torch | 90 g | See “bus”',
			'Water and food | 2,100 g | Gets lighter'
		),
		heading( 'Questions from the car park' ),
		details( 'No spare socks?', 'They are wet within a minute of going into wet boots. Leave them in the car, and look forward to them.' ),
		details( 'Is a flask worth its weight?', 'From October to April it is the most important thing you own.' ),
		details( 'What about first aid?', 'Always. It lives in the third pile, and with luck will never leave it.' ),
	),
);
