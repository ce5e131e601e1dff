import { expect, test } from 'vitest';
import { lightnessOf } from './lightness.ts';

const PROPERTIES = new Map([['--ink', ' oklch(20% 0.02 260)']]);

test.each([
	'#111',
	'#808080',
	'#000f',
	'BLACK',
	'navy',
	'rgb(10, 20, 30)',
	'rgba(0 0 0 / 1)',
	'hsl(220 30% 10%)',
	'hwb(0 0% 90%)',
	'lab(10 0 0)',
	'oklch(0.2 0.02 260)',
	'var( --ink )',
])('%s is dark', (color) => {
	expect(lightnessOf(color, PROPERTIES)).toBe('dark');
});

test.each(['#FFF', '#818181', 'white', 'hsl(40, 30%, 95%)', 'oklch(98% 0 none)'])(
	'%s is light',
	(color) => {
		expect(lightnessOf(color, PROPERTIES)).toBe('light');
	},
);

test.each([
	'',
	'none',
	'transparent',
	'currentColor',
	'#0008',
	'rgb(0 0 0 / 50%)',
	'var(--unknown)',
	'linear-gradient(#000, #111)',
	'#000 url(a.png)',
	'rgb(from red r g b)',
	'color(display-p3 0 0 0)',
	'hsl(',
	'rgb(1px 2 3)',
	'oklch(0.2 0.1 30foo)',
])('%j is neither', (value) => {
	expect(lightnessOf(value, PROPERTIES)).toBeNull();
});
