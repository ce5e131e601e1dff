<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'Across the sands at low tide',
	'excerpt'  => 'For three hours, twice a day, there is a road to the island. The rest of the time there is the sea.',
	'days_ago' => 22,
	'category' => 'Coast',
	'tags'     => array( 'Day walks', 'Tides' ),
	'picture'  => 'low-tide',
	'blocks'   => array(
		paragraph( 'The way is marked with poles, set so that from each you can just see the next. You take off your boots at the first one. The sand is ribbed and hard, and colder than seems fair.' ),
		callout(
			'danger',
			'The tide comes from behind',
			'It fills the channels by the shore first. Cross on a falling tide, with the local table in your pocket, and never in fog.'
		),
		heading( 'In order' ),
		steps(
			'Find the time of low water.',
			'Set out two hours before it.',
			'Keep the poles on your right.',
			'Turn back at low water, wherever you have got to.'
		),
		image( 'dunes', 'The dunes on the island, where you can put your boots back on.' ),
		paragraph( 'Halfway over, the land on both sides thins to a pencil line, and the seals start up. It is the flattest walk in this journal, and the only one that feels like a summit.' ),
	),
	'comments' => array(
		array(
			'A reader',
			'How long should I allow for the crossing?',
			array( array( 'The editor', 'About an hour each way, and longer if you stop for the seals.' ) ),
		),
		array( 'Another reader', 'Take a towel. The walk back in wet socks is <em>much</em> longer.' ),
	),
);
