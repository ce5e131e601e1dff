/** Two servers that share a Redis. The tests are one story, and run in order. */
import { afterAll, expect, test } from 'vitest';
import { savePost } from './support/posts.ts';
import { startRedis } from './support/redis.ts';
import { createSite, type Site } from './support/site.ts';
import { SECRET, webhook } from './support/webhook.ts';
import { startWordPress } from './support/wordpress.ts';

const wp = await startWordPress({ constants: { DISABLE_WP_CRON: true } });
let redis = await startRedis();
const env = { CHISEL_SECRET: SECRET, CHISEL_REDIS_URL: redis.url };
const [one, two] = await Promise.all([createSite({ wp, env }), createSite({ wp, env })]);
const [server] = await Promise.all([one.serve(), two.serve()]);

afterAll(() => Promise.all([one.stop(), two.stop(), wp.stop(), redis.stop()]));

async function expectLive(site: Site, path: string) {
	await expect.poll(async () => (await site.get(path)).status).toBe(200);
}

test('one webhook to either replica updates both', async () => {
	await savePost(wp, { post_title: 'First' });
	await one.get('/api/rebuild', webhook());
	await Promise.all([expectLive(one, '/first/'), expectLive(two, '/first/')]);

	await savePost(wp, { post_title: 'Second' });
	await two.get('/api/rebuild', webhook());
	await Promise.all([expectLive(one, '/second/'), expectLive(two, '/second/')]);
});

test('a Redis that is frozen is given up on at once', async () => {
	await one.idle();
	redis.signal('SIGSTOP');

	try {
		await savePost(wp, { post_title: 'Frozen' });
		await one.get('/api/rebuild', webhook());
		await expectLive(one, '/frozen/');
	} finally {
		redis.signal('SIGCONT');
	}

	expect(server.output()).toContain('Redis is down (it does not answer)');
});

test('with Redis down a replica goes on from its disk, and the other catches up when Redis is back', async () => {
	await Promise.all([one.idle(), two.idle()]);
	await redis.stop();
	await savePost(wp, { post_title: 'Third' });
	await one.get('/api/rebuild', webhook());
	await expectLive(one, '/third/');

	expect(server.output()).toContain('Redis is down');
	expect((await two.get('/third/')).status).toBe(404);

	redis = await startRedis(redis.port);
	await expectLive(two, '/third/');
});
