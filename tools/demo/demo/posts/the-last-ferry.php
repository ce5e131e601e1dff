<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'The last ferry',
	'excerpt'  => 'A coast path with a deadline, and the pleasure of arriving with four minutes in hand.',
	'days_ago' => 71,
	'category' => 'Coast',
	'tags'     => array( 'Tides', 'Summer' ),
	'picture'  => 'last-ferry',
	'blocks'   => array(
		paragraph( 'The ferry is an open boat with room for twelve. You call it by turning a board from black to white, and it stops at seven. It is twenty-two kilometres from the station, and the first train gets in at noon.' ),
		paragraph( 'So this is a walk with a plot. There are six coves, each with its steps down and its steps up, and at every one you must decide whether there is time to swim.' ),
		pullquote( 'There is time for two swims. There is never time for three.' ),
		cover( 'low-tide', 'The fourth cove, which is the one to choose.' ),
		paragraph( 'If you like a walk ruled by the clock, try ' . link_to( '/across-the-sands/', 'crossing the sands' ) . ', where the timetable is set by the moon.' ),
	),
);
