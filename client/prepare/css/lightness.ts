// `culori/fn` registers no colour space by itself, so a bundle holds only the spaces named here.
import {
	type Color,
	modeHsl,
	modeHwb,
	modeLab,
	modeLch,
	modeOklab,
	modeOklch,
	modeRgb,
	parse,
	useMode,
} from 'culori/fn';

/** A CSS colour scheme. */
export type Scheme = 'light' | 'dark';

const toRgb = useMode(modeRgb);

for (const mode of [modeHsl, modeHwb, modeLab, modeLch, modeOklab, modeOklch]) {
	useMode(mode);
}

/**
 * Tells whether a CSS colour is light or dark. A `var()` is looked up in `properties`. Gives `null`
 * for a value that is not one opaque colour, such as a gradient.
 */
export function lightnessOf(value: string, properties: ReadonlyMap<string, string>): Scheme | null {
	const property = /^var\(\s*(--[\w-]+)\s*\)$/.exec(value)?.[1];
	const written = property ? (properties.get(property) ?? '') : value;
	const color = parseColor(written);

	if (!color || (color.alpha ?? 1) < 1) {
		return null;
	}

	const { r, g, b } = toRgb(color);
	const luma = 0.299 * r + 0.587 * g + 0.114 * b;

	return luma * 255 > 128 ? 'light' : 'dark';
}

function parseColor(text: string): Color | undefined {
	try {
		return parse(text.trim().toLowerCase());
	} catch {
		// culori throws on some invalid values, such as `rgb(1px 2 3)`, which a browser ignores.
		return undefined;
	}
}
