const { existsSync } = require('node:fs');
const { join } = require('node:path');

// @wordpress/scripts reads this as it loads, to find each block.json. Builds run from the root.
process.env.WP_SOURCE_PATH = 'plugin/src';

const defaults = require('@wordpress/scripts/config/webpack.config');

const screens = ['admin', 'sidebar', 'toolbar', 'blocks/code-language']
	.map((name) => [name, join(__dirname, 'src', name, name === 'toolbar' ? 'index.ts' : 'index.tsx')])
	.filter(([, file]) => existsSync(file));

module.exports = {
	...defaults,
	entry: () => ({ ...defaults.entry(), ...Object.fromEntries(screens) }),
	output: {
		...defaults.output,
		path: join(__dirname, 'build'),
		// A running WordPress, or a second build, must never find the folder empty.
		clean: false,
	},
};
