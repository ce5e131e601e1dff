import { registerHooks } from 'node:module';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Settings } from '../settings/settings.ts';

/**
 * Lets compiled code import the project's packages, in this thread. Node looks for packages above the
 * importing file, and the data folder may be far from the project.
 */
export function findProjectPackages({ root, dataDir }: Pick<Settings, 'root' | 'dataDir'>): void {
	if (dataDir.startsWith(root + sep)) {
		return;
	}

	const parentURL = pathToFileURL(join(root, 'package.json')).href;

	registerHooks({
		resolve(specifier, context, next) {
			const isCompiled = /\/bundles\/\w+-\d+\//.test(context.parentURL ?? '');

			return next(
				specifier,
				isCompiled && /^[@\w]/.test(specifier) ? { ...context, parentURL } : context,
			);
		},
	});
}
