import { availableParallelism, cpus } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { installSystemPackages } from '../system-packages.ts';
import { startBlog } from './blog.ts';
import { building } from './building.ts';
import { photos } from './photos.ts';
import { idleSync, reading } from './reading.ts';
import { isMet, type Row, table } from './rows.ts';
import { saving } from './saving.ts';
import { serving } from './serving.ts';
import { visiting } from './visiting.ts';

const VERSIONS = `return sprintf(
	'WordPress %s, PHP %s, MariaDB %s', $GLOBALS['wp_version'], PHP_VERSION, strtok( $wpdb->get_var( 'SELECT VERSION()' ), '-' )
);`;

/** Runs `npm run bench`. A missed target is reported as a result, and is not an error. */
export async function bench(args: string[]): Promise<number> {
	const { posts, json } = new Command('npm run bench --')
		.option('--posts <n>', 'the smaller site; the larger has ten times as many', amount, 2000)
		.option('--json', 'print the results as JSON')
		.parse(args, { from: 'user' })
		.opts<{ posts: number; json?: boolean }>();

	await installSystemPackages();
	const { machine, rows } = await measure(posts);

	console.log(
		json
			? JSON.stringify(
					{ machine, posts, rows: rows.map((row) => ({ ...row, met: isMet(row) })) },
					null,
					2,
				)
			: `${table(rows)}\n\n${machine}`,
	);

	return 0;
}

function amount(text: string): number {
	if (!/^[1-9]\d*$/.test(text)) {
		throw new InvalidArgumentError('It must be a whole number above 0.');
	}

	return Number(text);
}

/** Measures every row beside its baseline, at `posts` and at ten times as many. */
async function measure(posts: number): Promise<{ machine: string; rows: Row[] }> {
	const step = (what: string): void => console.error(`${what}…`);

	step('Reading');
	const small = await startBlog(posts);
	const reads = await reading(small);

	step('Building');
	const build = await building(small);

	step('Syncing');
	const large = await startBlog(10 * posts);
	const syncs = await idleSync(small, large);

	step('Serving');
	const served = await serving(small, large, build.plainMs);

	const software = `${await small.wp.php<string>(VERSIONS)}, Node ${process.versions.node}`;

	await Promise.all([small, large].flatMap(({ wp, site }) => [wp.stop(), site.stop()]));

	step('Saving');
	const save = await saving(posts);

	step('Visiting');
	const visits = await visiting(Math.ceil(posts / 10));

	step('Encoding photos');
	const encoded = await photos(Math.ceil(posts / 10));

	return {
		machine: `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'a CPU'}; ${software}`,
		rows: [...served, ...build.rows, ...encoded, ...reads, ...syncs, save, ...visits],
	};
}
