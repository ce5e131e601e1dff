// Compiles the project in a child process, so that the memory of the build is freed when the build
// ends.
import { build } from 'astro';
import { messageOf } from '../log.ts';
import { COMPILE_VARIABLE } from '../settings/compile-variable.ts';

process.on('disconnect', () => process.exit(1));

try {
	await build({ root: process.cwd(), outDir: process.env[COMPILE_VARIABLE], logLevel: 'error' });
	process.exit(0);
} catch (error) {
	console.error(messageOf(error));
	process.exit(1);
}
