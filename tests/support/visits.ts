import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { WordPress } from './wordpress.ts';

/** Installs stand-ins from tests/fixtures/visits as must-use plugins. */
export function installStandIns(wp: WordPress, ...names: string[]): void {
	for (const name of names) {
		wp.muPlugin(
			name,
			readFileSync(new URL(`../fixtures/visits/${name}.php`, import.meta.url), 'utf8'),
		);
	}
}

/** Writes files below wp-content. */
export function writeContent(wp: WordPress, files: Record<string, string>): void {
	for (const [path, text] of Object.entries(files)) {
		const file = join(wp.dir, 'wp-content', path);

		mkdirSync(dirname(file), { recursive: true });
		writeFileSync(file, text);
	}
}

/** Makes a classic theme of these files, and switches to it. */
export async function useTheme(wp: WordPress, name: string, files: Record<string, string>) {
	const all = Object.entries({ 'style.css': `/* Theme Name: ${name} */`, ...files });

	writeContent(wp, Object.fromEntries(all.map(([path, text]) => [`themes/${name}/${path}`, text])));

	await wp.php(`switch_theme( $args );`, name);
}

/** An item's status, as its editor is told it. */
export async function statusOf(wp: WordPress, id: number) {
	return (await wp.rest<any>(`/chisel/v1/status?id=${id}`, { as: 'editor' })).body;
}

/** The result of one of Chisel's tests in Site Health. */
export function siteHealth(wp: WordPress, name: string): Promise<Record<string, string>> {
	return wp.php(
		`return apply_filters( 'site_status_tests', array() )['direct'][ $args ]['test']();`,
		name,
	);
}
