// Refreshes the sources in a child process, so that no feed, however large or slow, holds up an edit.
import { constants, setPriority } from 'node:os';
import { configuredSources } from '../../astro/configured-sources.ts';
import { refresh } from '../../engine/sources.ts';
import { messageOf } from '../../log.ts';
import { loadSettings } from '../../settings/settings.ts';

process.on('disconnect', () => process.exit(1));

try {
	const settings = loadSettings(process.cwd());

	setPriority(constants.priority.PRIORITY_LOW);
	await refresh(await configuredSources(settings.root), settings, console, {
		force: process.argv.includes('--force'),
	});
	process.exit(0);
} catch (error) {
	console.error(messageOf(error));
	process.exit(1);
}
