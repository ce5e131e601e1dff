/** An extra: the checks that depend on content, run on WordPress's Theme Unit Test if it is at hand. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { root } from '../tools/paths.ts';
import { useBuiltSite } from './support/built-site.ts';
import { testLayout } from './support/layout-checks.ts';
import { testOutput } from './support/output-checks.ts';
import { loadWxr } from './support/wxr.ts';

const WXR = join(root, '../shared/data/theme-unit-test.wxr.xml');

if (!existsSync(WXR)) {
	console.warn(`Skipping the Theme Unit Test: there is no ${WXR}.`);
}

describe.skipIf(!existsSync(WXR))('the Theme Unit Test site', () => {
	const built = useBuiltSite((wp) => loadWxr(wp, WXR));

	testOutput(built, {
		published: 56 + 21,
		hidden: 3,
		targets: 300,
		publicText: 'This is a sticky post',
		plainPost: 'post-format-standard',
		richPost: 'block-category-common',
	});

	testLayout(built, {
		columns: 'column-blocks',
		gallery: 'block-gallery',
		cover: 'block-cover',
		button: 'block-button',
		image: 'block-image',
	});
});
