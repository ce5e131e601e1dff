import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isListening } from '../ports.ts';
import { start, type RunningProcess } from '../processes.ts';
import { findProgram } from '../programs.ts';

/** Starts MariaDB on a data folder, which may be empty. It is reached only through the socket. */
export async function startDatabase(
	dataDir: string,
	socket: string,
	{ queryCache = false } = {},
): Promise<RunningProcess> {
	// Creates the database, which to MariaDB is only a folder.
	await mkdir(join(dataDir, 'wordpress'), { recursive: true });

	const server = start(findProgram('mariadbd') ?? 'mariadbd', [
		'--no-defaults',
		`--datadir=${dataDir}`,
		`--tmpdir=${dataDir}`,
		`--socket=${socket}`,
		'--skip-networking',
		// With no accounts there are no system tables to install, which saves seconds.
		'--skip-grant-tables',
		'--character-set-server=utf8mb4',
		'--innodb-buffer-pool-size=512M',
		'--innodb-log-file-size=32M',
		'--innodb-flush-log-at-trx-commit=0',
		'--innodb-use-native-aio=0',
		// A throwaway database need not survive a power cut.
		'--innodb-doublewrite=0',
		'--innodb-temp-data-file-path=ibtmp1:3M:autoextend',
		...(queryCache ? ['--query-cache-type=1', '--query-cache-size=32M'] : []),
		...(process.getuid?.() === 0 ? ['--user=root'] : []),
	]);

	await server.until(() => isListening(socket));

	return server;
}
