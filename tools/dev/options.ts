import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { root } from '../paths.ts';
import { isListening } from '../ports.ts';

export interface Options {
	offline: boolean;
	build: boolean;
	port: number;
	wpPort: number;
	data: string;
	with: 'playground' | 'wp-now' | 'wp-env';
}

function portNumber(text: string): number {
	if (!/^[1-9]\d*$/.test(text) || Number(text) > 65_535) {
		throw new InvalidArgumentError('It must be a number from 1 to 65535.');
	}

	return Number(text);
}

function folder(text: string): string {
	return resolve(process.env.INIT_CWD ?? '', text);
}

export const DEFAULT_DATA = join(root, '.chisel');

export function parseOptions(args: string[]): Options {
	return new Command('npm start --')
		.description('Runs WordPress with demo content, and serves its site.')
		.option('--offline', 'ask no host but the npm registry', false)
		.option('--no-build', 'use the library and plugin as they were last built')
		.option('--port <number>', "the site's port", portNumber, 4321)
		.option('--wp-port <number>', "WordPress's port", portNumber, 8888)
		.option('--data <dir>', 'where the content is kept', folder, DEFAULT_DATA)
		.addOption(
			new Option('--with <runtime>', 'what runs WordPress; wp-env must be started first')
				.choices(['playground', 'wp-now', 'wp-env'])
				.default('playground'),
		)
		.parse(args, { from: 'user' })
		.opts<Options>();
}

/** Throws, saying what to do, unless the ports that this run must open are free. */
export async function checkPorts(options: Options): Promise<void> {
	if (options.port === options.wpPort) {
		throw new Error(`The site and WordPress cannot both use port ${options.port}.`);
	}

	const ports = [
		{ port: options.port, user: 'the site', flag: '--port' },
		...(options.with === 'wp-env'
			? []
			: [{ port: options.wpPort, user: 'WordPress', flag: '--wp-port' }]),
	];

	for (const { port, user, flag } of ports) {
		if (await isListening(port)) {
			throw new Error(
				`Port ${port}, for ${user}, is taken. Stop what uses it, or choose another: npm start -- ${flag} ${port + 1}`,
			);
		}
	}
}
