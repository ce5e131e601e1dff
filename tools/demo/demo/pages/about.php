<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'  => 'About',
	'blocks' => array(
		paragraph( 'Field Notes is a journal of walks that never happened, kept to show what Chisel does. Do not navigate by it.' ),
		image( 'downs', 'Nowhere in particular, on a good day.' ),
		paragraph( 'It is yours to change: edit it, add to it, or delete the lot. ' . link_to( '/start-here/', 'Start here' ) . ' for a few things to try.' ),
	),
);
