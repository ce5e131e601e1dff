import { root } from './paths.ts';
import { run } from './processes.ts';

/** Builds the library and the plugin's scripts, side by side, and quietly unless one fails. */
export async function build(): Promise<void> {
	console.log('Building the library and the plugin…');

	await Promise.all(
		['build:client', 'build:plugin'].map((script) => run('npm', ['run', script], { cwd: root })),
	);
}
