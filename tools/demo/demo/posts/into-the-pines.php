<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'Into the pines',
	'excerpt'  => 'A walk for bad weather, where the rain arrives ten minutes late and the wind not at all.',
	'days_ago' => 38,
	'category' => 'Hills',
	'tags'     => array( 'Day walks', 'Woods' ),
	'picture'  => 'pinewood',
	'blocks'   => array(
		paragraph( 'When the forecast closes the tops, go to the forest. The old trees stand well apart, with juniper and bilberry between, and the path is so deep in needles that you cannot hear yourself walk.' ),
		quote( 'Wind on the summits sixty miles an hour. Wind down here: one leaf, moving slightly.', 'From the notebook, that morning' ),
		paragraph( 'Follow the river up to the second footbridge, cross, and return by the higher track. It is eleven kilometres and has no view whatever. You will find yourself looking at small things: lichen, anthills, a crossbill taking a cone apart.' ),
		heading( 'The same wood, three times a year' ),
		gallery( 'pinewood', 'larches', 'snowline' ),
	),
);
