import { randomUUID } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const REQUEST = `<?php
require __DIR__ . '/wp-load.php';

( static function ( string $name ): void {
	try {
		$args    = json_decode( file_get_contents( "$name.args" ), true );
		$outcome = array( 'value' => ( static function () use ( $name, $args ) {
			global $wpdb;
			return require "$name.code";
		} )() );

		if ( is_wp_error( $outcome['value'] ) ) {
			throw new Exception( $outcome['value']->get_error_message() );
		}
	} catch ( Throwable $error ) {
		$outcome = array( 'error' => (string) $error );
	}

	file_put_contents( "$name.outcome", wp_json_encode( $outcome ) );
} )( __FILE__ );
`;

/**
 * Requests a URL with no time limit. `fetch` gives up after five minutes, and seeding a large site
 * can take longer.
 */
function request(url: string): Promise<string> {
	return new Promise((resolve, reject) => {
		get(url, { agent: false }, (response) => resolve(text(response))).on('error', reject);
	});
}

/**
 * Runs code as a request of its own, so that OPcache and the `shutdown` hooks work as they do for
 * users. The script has a random name and is gone afterwards: the server offers no way to run code.
 */
export async function runPhp(
	wordpress: { url: string; dir: string; phpLog: () => string },
	code: string,
	args: unknown,
): Promise<unknown> {
	const name = `run-${randomUUID()}.php`;
	const script = join(wordpress.dir, name);

	try {
		await writeFile(script, REQUEST);
		await writeFile(`${script}.code`, `<?php ${code.replace(/^\s*<\?php/, '')}\n;return null;`);
		await writeFile(`${script}.args`, JSON.stringify(args ?? null));

		const printed = await request(`${wordpress.url}/${name}`);
		const json = await readFile(`${script}.outcome`, 'utf8').catch(() => {
			throw new Error(
				`PHP ended early.\n${printed.slice(-2000)}\n${wordpress.phpLog().slice(-4000)}`,
			);
		});

		const outcome = JSON.parse(json) as { value?: unknown; error?: string };
		if (outcome.error) throw new Error(outcome.error);

		return outcome.value;
	} finally {
		for (const suffix of ['', '.code', '.args', '.outcome']) {
			await rm(script + suffix, { force: true });
		}
	}
}
