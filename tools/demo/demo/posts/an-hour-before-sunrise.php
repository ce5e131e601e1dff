<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'An hour before sunrise',
	'excerpt'  => 'The best light of the day is over by the time the sun shows up. A case for the unreasonable alarm.',
	'days_ago' => 15,
	'category' => 'Photography',
	'tags'     => array( 'Light', 'Guides' ),
	'picture'  => 'ember',
	'blocks'   => array(
		paragraph( 'People set out to photograph the sunrise, and arrive for the sunrise. By then the sky has been at work for an hour, and is about to go home.' ),
		gallery( 'moonrise', 'first-light', 'blue-ridge' ),
		heading( 'Three kinds of morning' ),
		columns(
			array(
				'Blue' => 'An hour before. No shadows, and every colour cold. Bring a tripod.',
				'Rose' => 'Twenty minutes before. High cloud catches first. Look behind you as well.',
				'Gold' => 'Ten minutes after. The ground gets its shape back. Work quickly.',
			)
		),
		pullquote( 'Nobody has ever come down from a hill wishing they had slept in.' ),
		paragraph( 'Choose the spot by daylight, the afternoon before. In the dark every rock looks like the one you meant.' ),
	),
);
