import { readdirSync, readFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { join } from 'node:path';
import { digest } from './digest.ts';

const CODE = /(?<!\.d|\.test)\.(js|ts|astro)$/;

let known: string | undefined;

/**
 * Hashes the library's code and the versions of its dependencies. Whatever is kept between runs is
 * keyed by this hash, because code can change while the version number stays, as with a git URL.
 */
export function codeDigest(): string {
	return (known ??= digest(JSON.stringify([ownFiles(), dependencyVersions()])));
}

function ownFiles(): string[] {
	return readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' })
		.filter((file) => CODE.test(file))
		.sort()
		.map((file) => digest(readFileSync(join(import.meta.dirname, file))));
}

function dependencyVersions(): string[] {
	const { dependencies = {} } = readPackage(join(import.meta.dirname, '../package.json'));

	return Object.keys(dependencies).map((name) => {
		try {
			return readPackage(findPackageJSON(name, import.meta.url) ?? '').version;
		} catch {
			// A package that is missing is reported, by name, when the library comes to import it.
			return '';
		}
	});
}

function readPackage(file: string): { version: string; dependencies?: object } {
	return JSON.parse(readFileSync(file, 'utf8')) as ReturnType<typeof readPackage>;
}
