import { SelectControl } from '@wordpress/components';
import { __, _n, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import type { Kind, Target } from './api.ts';

type Interval = Target['interval'];

const CHOICES: Interval[] = [0, 5, 15, 60, 360, 1440, null];

/** What builds cost at each kind of target that bills for them. */
const COSTS: Partial<Record<Kind, string>> = {
	hook: __(
		'Hosts charge for builds. Netlify’s free plan covers about 20 a month, and then pauses all your sites. Cloudflare’s covers 500 a month, and Vercel’s 100 a day.',
		'chisel',
	),
	github: __('Each build uses up Actions minutes, and perhaps a deploy at your host.', 'chisel'),
	gitlab: __('Each build uses up compute minutes, and perhaps a deploy at your host.', 'chisel'),
};

/** Tells whether a kind of target bills by the build, and so can space its builds out. */
export function isHosted(kind: Kind): boolean {
	return kind in COSTS;
}

/** Says how often a target builds. */
export function intervalLabel(minutes: Interval): string {
	if (minutes === null) {
		return __('Only when someone presses Rebuild', 'chisel');
	}

	if (minutes === 0) {
		return __('After every change', 'chisel');
	}

	if (minutes === 1440) {
		return __('At most once a day', 'chisel');
	}

	if (minutes === 60) {
		return __('At most once an hour', 'chisel');
	}

	if (minutes % 60 === 0) {
		/* translators: %d: a number. */
		return sprintf(
			_n('At most once every %d hour', 'At most once every %d hours', minutes / 60, 'chisel'),
			minutes / 60,
		);
	}

	/* translators: %d: a number. */
	return sprintf(
		_n('At most once every %d minute', 'At most once every %d minutes', minutes, 'chisel'),
		minutes,
	);
}

interface Props {
	kind: Kind;
	value: Interval;
	onChange: (value: Interval) => void;
}

/** Chooses how often a hosted target builds, and says what builds cost. */
export function IntervalField({ kind, value, onChange }: Props): ReactElement {
	const wait = __(
		'Changes wait for the next build, even when you unpublish a post. Pressing Rebuild starts one immediately.',
		'chisel',
	);

	return (
		<SelectControl
			__next40pxDefaultSize
			__nextHasNoMarginBottom
			label={__('How often to build', 'chisel')}
			help={`${COSTS[kind]} ${value === 0 ? '' : wait}`}
			value={String(value)}
			options={[...new Set([...CHOICES, value])].map((minutes) => ({
				value: String(minutes),
				label: intervalLabel(minutes),
			}))}
			onChange={(chosen) => onChange(JSON.parse(chosen) as Interval)}
		/>
	);
}
