<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'The long ridge, end to end',
	'excerpt'  => 'Nineteen kilometres without once dropping below the cloud, and a bus that only runs on Saturdays.',
	'days_ago' => 4,
	'category' => 'Hills',
	'tags'     => array( 'Day walks', 'Summer' ),
	'picture'  => 'blue-ridge',
	'blocks'   => array(
		paragraph( 'From the valley the ridge looks like a single hill. It is five, and each hides the next until you are standing on it, sandwich in hand, believing you have finished.' ),
		heading( 'The route' ),
		table(
			'Stage | Distance | Climb | Time',
			'Bridge to the first top | 4 km | 620 m | 2 h',
			'Along the crest | 9 km | 410 m | 3 h',
			'Down by the larches | 6 km | 30 m | 1½ h'
		),
		paragraph( 'The first climb is the only dull part, so do it before breakfast. After that the path keeps to the crest, with a wall on the left for company and the whole of the west on the right.' ),
		callout(
			'warning',
			'No water on top',
			'The last stream is at the sheepfold, forty minutes in. Fill everything.'
		),
		cover( 'ember', 'Stay for the sunset. The way down is easy by torchlight.' ),
		heading( 'Getting home' ),
		paragraph( 'The bus leaves the far end at ten past six. Miss it and the walk back along the road is two hours, which is long enough to reflect on ' . link_to( '/how-long-will-it-take/', 'how to time a walk' ) . '.' ),
	),
);
