<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'In praise of the same walk',
	'excerpt'  => 'One loop of moor, every Sunday for a year, and a photograph from the same gatepost.',
	'days_ago' => 104,
	'category' => 'Photography',
	'tags'     => array( 'Light', 'Winter', 'Summer' ),
	'picture'  => 'heather',
	'blocks'   => array(
		paragraph( 'A new walk asks for all your attention just to stay on it. An old one asks for nothing, and so you notice things: the week the curlews come back, the day the heather turns.' ),
		gallery( 'downs', 'heather', 'snowline' ),
		heading( 'The rules' ),
		steps(
			'Start from your own door.',
			'Keep it under two hours, so that you go when you would rather not.',
			'Take one picture, from one place, whatever the weather.'
		),
		paragraph( 'No single picture is much good. All fifty-two, laid out on the kitchen floor, are the best thing in this journal.' ),
	),
);
