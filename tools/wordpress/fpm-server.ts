/** Serves WordPress as most hosts do: with nginx in front of PHP-FPM. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isListening, LOOPBACK } from '../ports.ts';
import { start, type RunningProcess } from '../processes.ts';
import { findFpm, findProgram } from '../programs.ts';
import type { ServerSetup } from './web-server.ts';

const IS_ROOT = process.getuid?.() === 0;

const FASTCGI_PARAMS = {
	CONTENT_LENGTH: '$content_length',
	CONTENT_TYPE: '$content_type',
	DOCUMENT_ROOT: '$document_root',
	HTTP_HOST: '$http_host',
	QUERY_STRING: '$query_string',
	REMOTE_ADDR: '$remote_addr',
	REQUEST_METHOD: '$request_method',
	REQUEST_URI: '$request_uri',
	SCRIPT_FILENAME: '$document_root$fastcgi_script_name',
	SCRIPT_NAME: '$fastcgi_script_name',
	SERVER_NAME: '$host',
	SERVER_PORT: '$server_port',
	SERVER_PROTOCOL: '$server_protocol',
	SERVER_SOFTWARE: 'nginx/$nginx_version',
};

function fpmConfig({ workDir, workers }: ServerSetup, socket: string): string {
	return `[global]
error_log = ${join(workDir, 'fpm.log')}

[wordpress]
listen = ${socket}
pm = static
pm.max_children = ${workers}
clear_env = no
`;
}

function nginxConfig({ workDir, documentRoot, base, port }: ServerSetup, socket: string): string {
	const params = Object.entries(FASTCGI_PARAMS).map((pair) => `fastcgi_param ${pair.join(' ')};`);
	const tempPaths = ['client_body', 'fastcgi', 'proxy', 'scgi', 'uwsgi'].map(
		(name) => `${name}_temp_path "${join(workDir, name)}";`,
	);

	return `daemon off;
${IS_ROOT ? 'user root;' : ''}
pid "${join(workDir, 'nginx.pid')}";
events {}

http {
	access_log off;
	client_max_body_size 64m;
	${tempPaths.join('\n\t')}

	types {
		text/css css; text/html html; text/javascript js; font/woff2 woff2;
		image/gif gif; image/jpeg jpg jpeg; image/png png; image/svg+xml svg; image/webp webp;
	}
	default_type application/octet-stream;

	server {
		listen ${LOOPBACK}:${port};
		root "${documentRoot}";
		index index.php;

		# The sites of a network share one set of files.
		if (!-e $request_filename) {
			rewrite ^${base}/[\\w-]+(/wp-(admin|content|includes)/.*|/[\\w-]+\\.php)$ ${base}$1 last;
		}

		location ${base}/ {
			try_files $uri $uri/ ${base}/index.php?$args;
		}

		location ~ \\.php$ {
			try_files $uri =404;
			fastcgi_pass "unix:${socket}";
			# Seeding a large site takes minutes.
			fastcgi_read_timeout 1h;
			${params.join('\n\t\t\t')}
		}
	}
}
`;
}

/** Starts both servers. Each is added to `servers` at once, so that the caller can always stop it. */
export async function startFpm(setup: ServerSetup, servers: RunningProcess[]): Promise<void> {
	const socket = join(setup.workDir, 'fpm.sock');
	const fpmFile = join(setup.workDir, 'fpm.conf');
	const nginxFile = join(setup.workDir, 'nginx.conf');

	await writeFile(fpmFile, fpmConfig(setup, socket));
	await writeFile(nginxFile, nginxConfig(setup, socket));

	const fpm = start(findFpm() ?? 'php-fpm', [
		...setup.iniFlags,
		...['--nodaemonize', '--force-stderr', '--fpm-config', fpmFile],
		...(IS_ROOT ? ['--allow-to-run-as-root'] : []),
	]);
	const nginx = start(findProgram('nginx') ?? 'nginx', ['-e', 'stderr', '-c', nginxFile]);

	servers.push(fpm, nginx);
	await fpm.until(() => isListening(socket));
	await nginx.until(() => isListening(setup.port));
}
