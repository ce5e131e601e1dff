import { globSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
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

/** Lets the time come at which every row is tried again, and every pause ends. */
export function skipToNextTry(wp: WordPress) {
	return wp.php(`
		$wpdb->query( 'UPDATE wp_chisel_results SET retry_at = 1 WHERE retry_at > 0' );
		Chisel\\Visits\\VisitState::set( array( 'rest_until' => 0, 'paused_until' => 0, 'opened_at' => 0 ) );
		wp_clear_scheduled_hook( 'chisel_retry' );
		wp_schedule_single_event( 1, 'chisel_retry' );`);
}

/** Installs and activates an ordinary plugin. Gives a function that takes its folder away, or puts it back. */
export async function activatePlugin(wp: WordPress, name: string, code: string) {
	const folder = join(wp.dir, 'wp-content/plugins', name);

	writeContent(wp, { [`plugins/${name}/${name}.php`]: `<?php /* Plugin Name: ${name} */ ${code}` });
	await wp.php(
		`require_once ABSPATH . 'wp-admin/includes/plugin.php';
		return activate_plugin( "$args/$args.php" );`,
		name,
	);

	return (isThere: boolean) =>
		isThere ? renameSync(`${folder}.away`, folder) : renameSync(folder, `${folder}.away`);
}

/** Gives all that the stand-in for a page cache has stored. */
export function cachedPages(wp: WordPress): string[] {
	const files = globSync('wp-content/page-cache/*', { cwd: wp.dir });

	return files.map((file) => readFileSync(join(wp.dir, file), 'utf8'));
}

/** Gives rewrite rules that match no address, with no hook to tell of it. */
export function breakRewriteRules(wp: WordPress) {
	return wp.php(`
		$rules = serialize( array( '^nothing$' => 'index.php' ) );
		$wpdb->update( $wpdb->options, array( 'option_value' => $rules ), array( 'option_name' => 'rewrite_rules' ) );`);
}
