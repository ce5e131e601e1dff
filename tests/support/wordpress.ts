export { startWordPress } from '../../tools/wordpress/native.ts';
export type { WordPress, WordPressOptions } from '../../tools/wordpress/native.ts';
