/** The names of the parts of a bundle's folder. */
export const BUNDLE = {
	entry: 'server/entry.mjs',
	projectFiles: 'client',
	images: 'images',
	report: 'report-v2.json',
};
