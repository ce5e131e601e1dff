/** The `chisel` command. The tests share one site and its data folder, and are one story. */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../tools/ports.ts';
import { run } from '../tools/processes.ts';
import { publishPosts, savePost } from './support/posts.ts';
import { down, pass, startProxy } from './support/proxy.ts';
import { startRedis } from './support/redis.ts';
import { createSite } from './support/site.ts';
import { SECRET } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true, CHISEL_SECRET: SECRET } });
const [first = 0] = await publishPosts(wp, 2);
const host = await startProxy(wp);
const site = await createSite({ wp: host });

await wp.php(
	`ob_start();
	imagepng( imagecreatetruecolor( 40, 30 ) );
	$upload = wp_upload_bits( 'tiny.png', null, ob_get_clean() );
	set_post_thumbnail( $args, wp_insert_attachment( array( 'post_mime_type' => 'image/png' ), $upload['file'] ) );`,
	first,
);

beforeEach(() => host.reset());
afterAll(() => Promise.all([wp.stop(), host.stop(), site.stop()]));

async function chisel(command: string, env: Record<string, string> = {}) {
	const child = site.startChisel(command.split(' '), env);

	return { code: await child.exited, output: child.output() };
}

function ended(code: number, words: string | RegExp) {
	return {
		code,
		output:
			typeof words === 'string' ? expect.stringContaining(words) : expect.stringMatching(words),
	};
}

test.each(['init', 'build', 'serve', 'sync', 'cache clear', 'doctor'])(
	'%s has help',
	async (name) => {
		expect(await chisel(`${name} --help`, { CHISEL_WP_URL: '' })).toEqual(
			ended(0, `Usage: chisel ${name}`),
		);
	},
);

test('an unknown command or option fails', async () => {
	expect(await chisel('biuld')).toEqual(ended(1, 'Did you mean build?'));
	expect(await chisel('build --output x')).toEqual(ended(1, "unknown option '--output'"));
});

test('wrong settings stop a command, all in one message', async () => {
	expect(await chisel('serve', { CHISEL_WP_URL: '', PORT: 'eighty' })).toEqual(
		ended(1, /CHISEL_WP_URL is not set\.\n {2}PORT must be/),
	);
});

test('a misspelt setting gets a hint', async () => {
	expect(await chisel('cache clear', { CHISEL_REDIS: 'redis://localhost' })).toEqual(
		ended(0, 'Did you mean CHISEL_REDIS_URL?'),
	);
});

test('serve names a port that is taken', async () => {
	expect(await chisel('serve', { PORT: new URL(host.url).port })).toEqual(
		ended(1, 'the port is taken'),
	);
});

describe('build', () => {
	test('with WordPress down and nothing stored makes an empty site that keeps its header', async () => {
		host.behaviour = down;

		expect(await chisel('build')).toEqual(ended(0, 'Nothing is stored yet'));
		expect(site.read('/')).toMatch(/<header[^]*href="\/blog\/"/);
		expect(JSON.parse(site.read('/chisel.json'))).toMatchObject({ cursor: null });
	});

	test('under CI fails instead, and leaves the last output', async () => {
		host.behaviour = down;

		expect(await chisel('build', { CI: 'true' })).toEqual(ended(1, 'did not answer'));
		expect(site.has('/')).toBe(true);
	});

	test('asks for changes even within the TTL, and ends with one line of totals', async () => {
		expect(await chisel('sync')).toMatchObject({ code: 0 });
		await savePost(wp, { ID: first, post_title: 'Just now' });

		expect(await chisel('build --out ../elsewhere')).toEqual(
			ended(0, /Built \d+ pages .* from 2 items in .*\n$/),
		);
		expect(site.read('../../elsewhere/post-1/')).toContain('Just now');
	});

	test('with WordPress down builds from the store, media included, and warns', async () => {
		host.behaviour = down;

		expect(await chisel('build', { CI: 'true' })).toEqual(ended(0, 'Using the store'));
		expect(site.read('/post-1/')).toMatch(/<img[^>]* src="\/_chisel\//);
		expect(await chisel('sync --force')).toEqual(ended(1, 'The store keeps its 2 items'));
	});

	test('will not empty a folder of other files', async () => {
		expect(await chisel('build --out src')).toEqual(ended(1, 'Choose an empty or new folder'));
		expect(existsSync(join(site.dir, 'src/views'))).toBe(true);
	});
});

test('a first serve with WordPress down serves, and fills the site when WordPress is back', async () => {
	rmSync(join(site.dir, '.chisel'), { recursive: true });
	host.behaviour = down;
	const server = await site.serve();

	expect((await site.get('/')).status).toBe(200);
	host.reset();
	await expect.poll(async () => (await site.get('/post-1/')).status).toBe(200);
	await server.stop();
});

describe('with a later Astro, which has moved a file that Chisel imports', () => {
	const ADVICE = /Astro 7\.9\.0 is not known to fit.*npm install --save-exact astro@7\.5\.1/;

	beforeAll(async () => {
		await run(
			'bash',
			[
				'-ec',
				`cp -rL astro later && mv astro .fitting && mv later astro && cd astro
				sed -i.old 's/"version": ".*"/"version": "7.9.0"/' package.json
				mv dist/core/routing/3xx.js dist/core/routing/moved.js
				grep -rl '/3xx.js' dist | xargs sed -i.old 's,/3xx.js,/moved.js,'`,
			],
			{ cwd: join(site.dir, 'node_modules') },
		);
		site.write('package-lock.json', '{}');
		site.write(
			'src/pages/now.ts',
			'export const prerender = false;\nexport const GET = () => new Response();',
		);

		return () =>
			run('bash', ['-ec', 'rm -r astro ../package-lock.json ../src/pages && mv .fitting astro'], {
				cwd: join(site.dir, 'node_modules'),
			});
	});

	test("build says so, and uses Astro's own build", async () => {
		await savePost(wp, { ID: first, post_title: 'Built by Astro' });

		expect(await chisel('build')).toEqual(ended(0, ADVICE));
		expect(site.read('/post-1/')).toContain('Built by Astro');
	});

	test('serve names the version to install, and goes on with the views that it has', async () => {
		await savePost(wp, { ID: first, post_title: 'Still served' });

		const server = await site.serve();

		onTestFinished(() => server.stop());

		expect(server.output()).toMatch(ADVICE);
		expect((await site.get('/chisel.json')).text).toMatch(ADVICE);
		expect((await site.get('/post-1/')).text).toContain('Still served');
	});
});

describe('doctor', () => {
	test('says what WordPress lacks, and passes a sound set-up', async () => {
		expect(await chisel('doctor')).toEqual(
			ended(1, /✗ Site URL: .*Enter http[^]*✗ Target: .*Add target/),
		);

		await wp.rest('/chisel/v1/settings', { as: 'admin', body: { site_url: site.url } });

		const body = { kind: 'chisel', url: site.url };
		const { id } = (await wp.rest('/chisel/v1/settings/targets', { as: 'admin', body })).body;

		expect(await chisel('doctor', { CHISEL_SECRET: SECRET })).toEqual(
			ended(1, /✗ Delivery: .*is running/),
		);

		const server = await startProxy(wp);
		const redis = await startRedis();

		server.behaviour = (_incoming, response) => void response.writeHead(202).end();
		onTestFinished(server.stop);
		await wp.rest(`/chisel/v1/settings/targets/${id}`, { as: 'admin', body: { url: server.url } });

		const { code, output } = await chisel('doctor', {
			CHISEL_SECRET: SECRET,
			CHISEL_REDIS_URL: redis.url,
		});

		await redis.stop();
		expect(output.match(/^✓ [\w ]+/gm)?.join(' ')).toBe(
			'✓ URL ✓ Plugin ✓ Versions ✓ Astro ✓ Credentials ✓ Secret ✓ Site URL ✓ Target ✓ Delivery ✓ Media ✓ Redis ✓ Data folder',
		);
		expect(code).toBe(0);

		await wp.rest(`/chisel/v1/settings/targets/${id}`, {
			as: 'admin',
			method: 'DELETE',
		});
		await wp.rest('/chisel/v1/settings/targets', {
			as: 'admin',
			body: { kind: 'hook', url: server.url },
		});
	});

	test('reports every fault with its remedy, and prints no secret', async () => {
		const secret = `whsec_${btoa('another secret of 24 bytes')}`;

		host.behaviour = async (incoming, response, forward) => {
			if (incoming.url?.includes('/uploads/')) {
				response.writeHead(403).end();
			} else {
				response.end(
					String((await forward()).body).replace(/"version":"[^"]+"/, '"version":"9.0.0"'),
				);
			}
		};

		const { code, output } = await chisel('doctor', {
			CHISEL_SECRET: secret,
			CHISEL_REDIS_URL: `redis://:hunter2@127.0.0.1:${await freePort()}`,
		});

		expect(output).toMatch(/✗ Versions: The plugin is 9\.0\.0.*Update/);
		expect(output).toMatch(/✗ Secret: .*Copy it again/);
		expect(output).toMatch(/✗ Media: .*403.*hotlink/);
		expect(output).toMatch(/✗ Redis: .*Start Redis/);
		expect([secret, 'hunter2'].filter((text) => output.includes(text))).toEqual([]);
		expect(code).toBe(1);
	});

	test('tells a wrong address, a missing plugin and a wrong password apart', async () => {
		host.behaviour = down;
		expect(await chisel('doctor')).toEqual(ended(1, /✗ URL: [^]*1 check failed/));

		host.behaviour = (incoming, ...rest) => {
			incoming.url = incoming.url?.replace('chisel', 'absent');

			return pass(incoming, ...rest);
		};
		expect(await chisel('doctor')).toEqual(ended(1, /✓ URL[^]*✗ Plugin: .*Activate/));

		host.reset();
		await wp.php(`( new Chisel\\Settings\\Settings() )->update( array( 'private_api' => true ) );`);
		expect(
			await chisel('doctor', { CHISEL_WP_USER: 'editor', CHISEL_WP_PASSWORD: 'wrong' }),
		).toEqual(ended(1, /✗ Credentials: .*application password[^]*1 check failed/));
	});
});
