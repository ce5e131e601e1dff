// @wordpress/scripts reads this as it loads, to find each block.json. Builds run from the root.
process.env.WP_SOURCE_PATH = 'plugin/src';

const defaults = require('@wordpress/scripts/config/webpack.config');

module.exports = {
	...defaults,
	// The maps hold the source, which wordpress.org asks of any minified script.
	devtool: 'source-map',
	entry: {
		admin: './plugin/src/admin/index.tsx',
		classic: './plugin/src/classic/index.tsx',
		sidebar: './plugin/src/sidebar/index.tsx',
		toolbar: './plugin/src/toolbar/index.ts',
		'blocks/callout/index': './plugin/src/blocks/callout/index.tsx',
		'blocks/code/index': './plugin/src/blocks/code/index.tsx',
		'blocks/table-of-contents/index': './plugin/src/blocks/table-of-contents/index.tsx',
	},
	output: {
		...defaults.output,
		path: `${__dirname}/build`,
		// The folder is not emptied first, since a running WordPress or a second build may be reading
		// it.
		clean: false,
	},
};
