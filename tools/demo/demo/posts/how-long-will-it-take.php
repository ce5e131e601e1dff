<?php

declare(strict_types=1);

namespace Chisel\Demo;

return array(
	'title'    => 'How long will it take?',
	'excerpt'  => 'An old rule of thumb, a dozen lines of TypeScript, and why both of them forget about lunch.',
	'days_ago' => 9,
	'category' => 'Workshop',
	'tags'     => array( 'Code', 'Maps' ),
	'picture'  => 'downs',
	'blocks'   => array(
		paragraph( 'Hillwalkers have long reckoned an hour for every five kilometres, and another for every six hundred metres of climb. It fits on the back of a hand. It also fits in a function.' ),
		code(
			'typescript',
			<<<'CODE'
			interface Stage {
			  kilometres: number;
			  climb: number;
			}

			/** Hours on the move, for someone fit and in no mood to stop. */
			export function walkingTime(stages: Stage[]): number {
			  return stages
			    .map(({ kilometres, climb }) => kilometres / 5 + climb / 600)
			    .reduce((total, hours) => total + hours, 0);
			}
			CODE
		),
		heading( 'What it leaves out' ),
		bullets(
			'Bog, which halves your speed.',
			'Steep descents, which are slower than the flat.',
			'Lunch, views, and gates tied shut with string.'
		),
		paragraph( 'For ' . link_to( '/the-long-ridge/', 'the long ridge' ) . ' it promises five and a half hours. It took six and a half. Time three of your own walks, find your own factor, and trust that instead.' ),
		callout( 'note', 'In a group', 'Use the factor of the slowest walker, and do not tell them.' ),
	),
);
