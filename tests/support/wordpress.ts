import * as native from '../../tools/wordpress/native.ts';

export type { WordPress, WordPressOptions } from '../../tools/wordpress/native.ts';

export const startWordPress: typeof native.startWordPress = (options) =>
	native.startWordPress({ queryCache: true, ...options });
