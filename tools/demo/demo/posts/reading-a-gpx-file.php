<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'Reading a GPX file by hand',
	'excerpt'  => 'Your watch says that you climbed a thousand metres. The map says seven hundred. Who is lying?',
	'days_ago' => 58,
	'category' => 'Workshop',
	'tags'     => array( 'Code', 'Maps' ),
	'picture'  => 'dunes',
	'blocks'   => array(
		paragraph( 'A recorded track is only a list of points, and you can open it in any text editor.' ),
		table_of_contents(),
		heading( 'What is in it' ),
		code(
			'xml',
			<<<'CODE'
			<trkpt lat="54.4541" lon="-3.2116">
			  <ele>964.2</ele>
			  <time>2024-06-08T11:42:07Z</time>
			</trkpt>
			CODE
		),
		heading( 'Why the total is wrong' ),
		paragraph( 'Each height is a metre or two out. Add up every little rise, and you are credited with climbing the noise. You can gain fifty metres over lunch.' ),
		heading( 'A better sum' ),
		paragraph( 'Count a change only when it is too large to be an error.' ),
		code(
			'python',
			<<<'CODE'
			def total_climb(heights, threshold=5):
			    """Metres gained, ignoring wobbles below the threshold."""
			    climb, last = 0, heights[0]

			    for height in heights:
			        if abs(height - last) >= threshold:
			            climb += max(height - last, 0)
			            last = height

			    return climb
			CODE
		),
		paragraph( 'The result agrees with the map, and is less fun to tell people.' ),
	),
);
