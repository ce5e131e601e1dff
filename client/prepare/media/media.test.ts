import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import type { Item } from '../../wordpress/schema.ts';
import type { Content } from '../content.ts';
import type { PreparerOptions } from '../preparer.ts';
import {
	aHost,
	anItem,
	aPreparer,
	aSite,
	aSnapshot,
	attributesOf,
	prepared,
	UPLOADS,
} from '../tests/fixtures.ts';
import { animatedGif, jpeg, PDF, plain, SVG } from '../tests/images.ts';

const FOLDER = '/wp-content/uploads';

/** WordPress calls itself cms.example.com, and is reached on loopback. */
async function setUp(
	uploads: Parameters<typeof aHost>[0] = {},
	options: Partial<PreparerOptions> = {},
) {
	const host = await aHost(
		Object.fromEntries(
			Object.entries(uploads).map(([name, reply]) => [`${FOLDER}/${name}`, reply]),
		),
	);
	const settings = { media: 'local', wordpressUrl: host.url, ...options };
	const { preparer, warnings, dataDir } = aPreparer(settings);

	return {
		host,
		preparer,
		warnings,
		another: () => aPreparer({ ...settings, dataDir }).preparer,
		prepare: (content: string, changes: Partial<Item> = {}, fresh = false) =>
			preparer.prepare(aSnapshot([anItem(1, { content, ...changes })]), { fresh }),
	};
}

const img = (name: string, more = '') => `<img src="${UPLOADS}/${name}" alt="" ${more}>`;
const imagesOf = (content: Content) => attributesOf(content.body(1).html, 'img');
const fileOf = (content: Content, url = '') => content.assetsOf(1).get(url) ?? `no asset at ${url}`;
const featured = (name: string) => ({
	featuredImage: { url: `${UPLOADS}/${name}`, alt: 'Alt', caption: '', width: 100, height: 75 },
});

test('a large image becomes local WebP at several widths, shown at the size that the editor chose', async () => {
	const { prepare, host } = await setUp({ 'café.jpg': await jpeg(3000, 1500) });
	const content = await prepare(
		img(
			'café-600x300.jpg',
			`srcset="${UPLOADS}/café-600x300.jpg 600w, ${UPLOADS}/caf%C3%A9.jpg 3000w"`,
		),
	);
	const [image] = imagesOf(content);
	const candidates = image!.srcset!.split(', ').map((candidate) => candidate.split(' '));

	expect(image).toMatchObject({
		width: '600',
		height: '300',
		sizes: '(max-width: 600px) 100vw, 600px',
	});
	expect(image!.src).toMatch(/^\/_chisel\/cafe\.[\da-f]{20}-800\.webp$/);
	expect(candidates.map(([, width]) => width)).toEqual(['400w', '800w', '1280w', '1920w', '2560w']);
	expect(host.requests).toHaveLength(1);

	for (const [url, width] of candidates) {
		expect(await sharp(fileOf(content, url)).metadata()).toMatchObject({
			format: 'webp',
			width: parseInt(width!),
		});
	}
});

test('a 100 px featured image keeps its size, and counts as the first image', async () => {
	const { prepare } = await setUp({ 'a.jpg': await jpeg(100, 75) }, { base: '/docs' });
	const content = await prepare(img('a.jpg'), featured('a.jpg'));
	const { image } = content.entries.get(1)!;

	expect(image).toMatchObject({ width: 100, height: 75, srcset: null, alt: 'Alt' });
	expect((await sharp(fileOf(content, image!.src.replace(/^\/docs/, ''))).metadata()).width).toBe(
		100,
	);
	expect(imagesOf(content)).toMatchObject([{ loading: 'lazy', src: image!.src }]);
});

test('every image but the first is lazy', async () => {
	const { html } = await prepared(
		img('a.jpg', 'loading="lazy"') + img('b.jpg', 'fetchpriority="high"'),
	);

	expect(attributesOf(html, 'img').map(({ loading }) => loading)).toEqual(['eager', 'lazy']);
	expect(html).not.toContain('fetchpriority');
});

test('a photo is turned as its EXIF says', async () => {
	const { prepare } = await setUp({
		'a.jpg': await plain(200, 100).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
	});
	const content = await prepare(img('a.jpg'));

	expect(imagesOf(content)).toMatchObject([{ width: '100', height: '200' }]);
	expect(await sharp(fileOf(content, imagesOf(content)[0]!.src)).metadata()).toMatchObject({
		width: 100,
		height: 200,
	});
});

test('an SVG, an animated GIF, a PDF, audio and video stay intact', async () => {
	const files = {
		'a.svg': SVG,
		'a.gif': await animatedGif(),
		'a.pdf': PDF,
		'a.mp3': 'ID3 sound',
		'a.mp4': 'film',
	};
	const { prepare, warnings } = await setUp(files);
	const content = await prepare(
		`${img('a.svg')}${img('a.gif')}<a href="${UPLOADS}/a.pdf">x</a><audio src="${UPLOADS}/a.mp3"></audio><video src="${UPLOADS}/a.mp4"></video>`,
	);
	const urls = content.body(1).html.match(/\/_chisel\/[^"]+/g)!;

	expect(urls.map((url) => readFileSync(fileOf(content, url)))).toEqual(
		Object.values(files).map((file) => Buffer.from(file)),
	);
	expect(imagesOf(content)[1]).toMatchObject({ width: '40', height: '30' });
	expect(warnings).toEqual([]);
});

test('an image that is too large or too damaged to resize is served as it is, with a warning', async () => {
	const huge = await plain(8000, 7000).greyscale().png({ compressionLevel: 1 }).toBuffer();
	const { prepare, warnings } = await setUp({
		'huge.png': huge,
		'bad.jpg': Buffer.from([255, 216, 255, 1, 2]),
	});
	const content = await prepare(img('huge.png') + img('bad.jpg'));

	expect(imagesOf(content).map(({ src }) => src!.split('.').at(-1))).toEqual(['png', 'jpg']);
	expect(warnings).toEqual([
		expect.stringContaining('bad.jpg'),
		expect.stringContaining('limit of 50 megapixels'),
	]);
});

test.each([
	['a.jpg', '<!DOCTYPE html><title>Log in</title>'],
	['a.jpg', 'Access denied'],
	['a.mp4', '<html>Error</html>'],
	['a.svg', `<html>${SVG}</html>`],
	['a.txt', '<?php echo 1;'],
	['thumb.php', 'echo 1;'],
	['a.zip', ''],
])('%s that holds %j is not served', async (name, body) => {
	const { prepare, warnings } = await setUp({ [name]: body });
	const content = await prepare(img(name));

	expect(imagesOf(content)[0]!.src).toBe(`${UPLOADS}/${name}`);
	expect([...content.assets().keys()].filter((path) => !path.endsWith('.css'))).toEqual([]);
	expect(warnings).toEqual([expect.stringContaining('not a media file')]);
});

test('a file over the limit is refused before it has all come', async () => {
	const { prepare, warnings } = await setUp({
		'a.mp4': (response) =>
			response.writeHead(200, { 'content-length': 101 * 2 ** 20 }).write('film'),
	});

	await prepare(`<video src="${UPLOADS}/a.mp4"></video>`);
	expect(warnings).toEqual([expect.stringContaining('over the limit of 100 MB')]);
});

test('only WordPress and listed hosts are asked, also after a redirect', async () => {
	const photo = await jpeg(20, 20);
	const [listed, unlisted] = await Promise.all([
		aHost({ '/a': photo }),
		aHost({ '/a.jpg': photo }),
	]);
	const { prepare, warnings } = await setUp(
		{
			'near.jpg': (response) => response.writeHead(302, { location: `${listed.url}/a` }).end(),
			'far.jpg': (response) => response.writeHead(302, { location: `${unlisted.url}/a.jpg` }).end(),
			'loop.jpg': (response) => response.writeHead(302, { location: 'loop.jpg' }).end(),
		},
		{ mediaHosts: [new URL(listed.url).host] },
	);
	const content = await prepare(
		`<img src="${listed.url}/a">${img('near.jpg')}<img src="${unlisted.url}/a.jpg">${img('far.jpg')}${img('loop.jpg')}`,
	);

	expect(imagesOf(content).map(({ src }) => src!.startsWith('/_chisel/'))).toEqual([
		true,
		true,
		false,
		false,
		false,
	]);
	expect(unlisted.requests).toEqual([]);
	expect(warnings).toEqual([
		expect.stringContaining('not in mediaHosts'),
		expect.stringContaining('too many times'),
	]);
});

test("uploads under the public site's address, as in a blog that moved, come from WordPress", async () => {
	const { prepare } = await setUp({ 'a.jpg': await jpeg(20, 20) });
	const content = await prepare(`<img src="http://www.example.com${FOLDER}/a.jpg">`);

	expect(imagesOf(content)[0]!.src).toMatch(/^\/_chisel\//);
});

test('at most four downloads run at once', async () => {
	const names = Array.from({ length: 12 }, (_, index) => `${index}.pdf`);
	let open = 0;
	let most = 0;
	const { prepare } = await setUp(
		Object.fromEntries(
			names.map((name) => [
				name,
				(response) => {
					most = Math.max(most, ++open);
					setTimeout(() => (open--, response.end(PDF + name)), 30);
				},
			]),
		),
	);
	const content = await prepare(names.map((name) => `<a href="${UPLOADS}/${name}">x</a>`).join(''));

	expect(content.body(1).html.match(/_chisel/g)).toHaveLength(12);
	expect(most).toBeLessThanOrEqual(4);
});

test('a failed download keeps its URL, warns with the name of the item, and is tried again', async () => {
	const { prepare, warnings, host, another } = await setUp();
	const content = img('a.jpg') + img('b.jpg');

	expect(imagesOf(await prepare(content))[0]!.src).toBe(`${UPLOADS}/a.jpg`);
	expect(warnings[0]).toMatch(/"Post 1".*a\.jpg.*404/);

	host.files[`${FOLDER}/a.jpg`] = await jpeg(20, 20);
	await expect.poll(async () => imagesOf(await prepare(content))[0]!.src).toMatch(/^\/_chisel\//);

	host.files[`${FOLDER}/b.jpg`] = await jpeg(30, 30);
	expect(imagesOf(await another().prepare(aSnapshot([anItem(1, { content })])))[1]!.src).toMatch(
		/^\/_chisel\//,
	);
});

test('an edit does not wait for a failed download whose host now hangs', async () => {
	const { prepare, host } = await setUp();
	let release = () => undefined as unknown;

	await prepare(img('a.jpg'));
	host.files[`${FOLDER}/a.jpg`] = (response) => (release = () => response.writeHead(404).end());

	const started = performance.now();

	expect((await prepare(`${img('a.jpg')}Edited`)).body(1).html).toContain('Edited');
	// A prepare that does wait for retries waits five seconds.
	expect(performance.now() - started).toBeLessThan(4500);
	await expect.poll(() => host.requests).toHaveLength(2);
	release();
});

test('a host that does not answer is not asked for every file', async () => {
	const names = Array.from({ length: 40 }, (_, index) => `${index}.jpg`);
	const { prepare, host, warnings } = await setUp(
		Object.fromEntries(names.map((name) => [name, (response) => response.destroy()])),
	);

	await prepare(names.map((name) => img(name)).join(''));

	expect(warnings).toHaveLength(40);
	expect(new Set(host.requests.map(({ path }) => path)).size).toBeLessThan(15);
});

test('an unchanged image is fetched and encoded once, whatever uses it and however often', async () => {
	const { prepare, host, another } = await setUp({ 'a.jpg': await jpeg(500, 500) });
	const first = await prepare(`<a href="${UPLOADS}/a.jpg">${img('a.jpg')}</a>`, featured('a.jpg'));
	const file = fileOf(first, imagesOf(first)[0]!.src);
	const { ino } = statSync(file);

	await prepare(`${img('a.jpg')}Edited`);
	await another().prepare(aSnapshot([anItem(2, { content: img('a.jpg') })]));
	expect(host.requests).toHaveLength(1);

	await prepare(img('a.jpg'), {}, true);
	expect(host.requests.map(({ status }) => status)).toEqual([200, 304]);
	expect(statSync(file).ino).toBe(ino);
});

test('a fresh prepare takes up a replaced file, keeps one whose host fails, and drops a deleted one', async () => {
	const photo = await jpeg(20, 20);
	const { prepare, host } = await setUp({ 'a.jpg': photo, 'b.jpg': photo, 'c.jpg': photo });
	const content = img('a.jpg') + img('b.jpg') + img('c.jpg');
	const before = imagesOf(await prepare(content));

	host.files[`${FOLDER}/a.jpg`] = await jpeg(40, 40);
	host.files[`${FOLDER}/b.jpg`] = (response) => response.writeHead(403).end();
	host.files[`${FOLDER}/c.jpg`] = (response) => response.writeHead(404).end();

	expect(imagesOf(await prepare(content, {}, true))).toMatchObject([
		{ width: '40' },
		before[1],
		{ src: `${UPLOADS}/c.jpg` },
	]);
});

test('a new upload under the name of a deleted one is taken up', async () => {
	const { prepare, host } = await setUp({ 'a.jpg': await jpeg(20, 20) });

	await prepare(img('a.jpg', 'class="wp-image-7" width="20"'));
	host.files[`${FOLDER}/a.jpg`] = await jpeg(20, 40);

	expect(imagesOf(await prepare(img('a.jpg', 'class="wp-image-8" width="20"')))).toMatchObject([
		{ height: '40' },
	]);
});

test('an image that is deleted from the library leaves the site, though we have a copy', async () => {
	const { prepare, host, warnings } = await setUp({ 'a.jpg': await jpeg(20, 20) });

	await prepare(img('a.jpg', 'class="wp-image-7" width="20"'));
	host.files[`${FOLDER}/a.jpg`] = (response) => response.writeHead(404).end();

	expect(imagesOf(await prepare(img('a.jpg', 'class="wp-image-7"')))).toMatchObject([
		{ src: `${UPLOADS}/a.jpg` },
	]);
	expect(warnings).toEqual([expect.stringContaining('404')]);
});

test('a deleted image also leaves when WordPress answers for it with its home page', async () => {
	const { prepare, host } = await setUp({ 'a.jpg': await jpeg(20, 20) });

	await prepare(img('a.jpg', 'class="wp-image-7" width="20"'));
	host.files[`${FOLDER}/a.jpg`] = (response) =>
		response.writeHead(200, { 'content-type': 'text/html' }).end('<!DOCTYPE html><h1>Home</h1>');

	expect(imagesOf(await prepare(img('a.jpg', 'class="wp-image-7"')))).toMatchObject([
		{ src: `${UPLOADS}/a.jpg` },
	]);
});

test('clean-up deletes the files that went out of use, and no others', async () => {
	const { prepare, preparer } = await setUp({
		'a.jpg': await jpeg(20, 20),
		'b.jpg': await jpeg(30, 30),
	});
	const before = await prepare(img('a.jpg') + img('b.jpg'));
	const [kept, dropped] = imagesOf(before).map(({ src }) => fileOf(before, src));

	await preparer.cleanUp(before);
	await preparer.cleanUp(await preparer.prepare({ ...aSnapshot([]), cursor: null }));
	expect(existsSync(dropped!)).toBe(true);

	const after = await prepare(img('a.jpg'));

	await preparer.cleanUp(after);
	expect(readdirSync(dirname(kept!)).filter((name) => !name.endsWith('.css'))).toHaveLength(2);
	expect(existsSync(dropped!)).toBe(false);
	expect([...after.assets().values()].every(existsSync)).toBe(true);
});

test('files that another process has cleaned away, or somebody has deleted, come back', async () => {
	const { prepare, another } = await setUp({ 'a.jpg': await jpeg(20, 20) });
	const files = [...(await prepare(img('a.jpg'))).assets().values()];
	const file = files.find((each) => each.endsWith('.webp'));
	const other = another();

	await other.cleanUp(await other.prepare(aSnapshot([anItem(2)])));
	expect(existsSync(file!)).toBe(false);
	expect([...(await prepare(img('a.jpg'))).assets().values()].filter(existsSync)).toEqual(files);

	rmSync(dirname(file!), { recursive: true });

	const content = await another().prepare(aSnapshot([anItem(1, { content: img('a.jpg') })]));

	expect([...content.assets().values()].filter(existsSync)).toEqual(files);
});

test.each([
	['emptied are mended at the next start', 0, false],
	['cut short are mended by Rebuild', 20, true],
])('files that were %s', async (_name, size, fresh) => {
	const { prepare, another } = await setUp({ 'a.jpg': await jpeg(500, 300), 'b.pdf': PDF });
	const content = `${img('a.jpg')}<a href="${UPLOADS}/b.pdf">b</a>`;
	const files = [...(await prepare(content)).assets().values()];
	const whole = files.map((file) => readFileSync(file));

	files.forEach((file) => truncateSync(file, size));
	await another().prepare(aSnapshot([anItem(1, { content })]), { fresh });

	expect(files.length).toBeGreaterThan(2);
	expect(files.map((file) => readFileSync(file))).toEqual(whole);
});

test('a very long file name is shortened', async () => {
	const name = `${'a'.repeat(300)}.pdf`;
	const { prepare } = await setUp({ [name]: PDF });
	const content = await prepare(`<a href="${UPLOADS}/${name}">a</a>`);

	expect([...content.assets().keys()]).toContainEqual(
		expect.stringMatching(/\/a{60}\.\w{20}\.pdf$/),
	);
});

test('a featured image has a JPEG copy for the previews of links, with its true size', async () => {
	const { preparer } = await setUp({ 'a.jpg': await jpeg(1600, 800) });
	const content = await preparer.prepare(aSnapshot([anItem(1, featured('a.jpg'))]));
	const { src, width, height } = content.entries.get(1)!.shareImage!;

	expect(await sharp(content.assets().get(src)).metadata()).toMatchObject({
		format: 'jpeg',
		width,
		height,
	});
	expect([width, height]).toEqual([1200, 600]);
});

test("an episode gets a player, and a file over the host's limit stays on WordPress", async () => {
	const host = await aHost({
		'/wp-content/uploads/a.mp3': 'x'.repeat(2 ** 20 + 1),
		'/wp-content/uploads/b.mp3': 'x',
	});
	const { preparer, warnings } = aPreparer({
		wordpressUrl: host.url,
		media: 'local',
		maxFileBytes: 2 ** 20,
	});
	const episode = (id: number, name: string) =>
		anItem(id, { enclosure: { url: `${UPLOADS}/${name}`, length: 1, type: 'audio/mpeg' } });
	const content = await preparer.prepare(aSnapshot([episode(1, 'a.mp3'), episode(2, 'b.mp3')]));

	expect(attributesOf(content.body(1).html, 'audio')).toMatchObject([
		{ controls: '', src: `${UPLOADS}/a.mp3` },
	]);
	expect(warnings).toEqual([expect.stringContaining("over the host's limit of 1 MB")]);
	expect([...content.uploads()]).toEqual([
		['/wp-content/uploads/b.mp3', content.entries.get(2)!.enclosure!.url],
	]);
});

test("an item's assets are its images, its stylesheets, their fonts and the icon", async () => {
	const photo = await jpeg(20, 20);
	const { preparer } = await setUp({
		'a.jpg': photo,
		'b.jpg': photo,
		'icon.jpg': photo,
		'bg.jpg': photo,
		'font.woff2': 'wOF2',
	});
	const css = {
		global: `@font-face{src:url('${UPLOADS}/font.woff2')}`,
		themed: {},
		blocks: { 'core/cover': `.a{background:url(${UPLOADS}/bg.jpg)}` },
	};
	const items = [
		anItem(1, featured('a.jpg')),
		anItem(2, { content: img('b.jpg'), blocks: ['core/cover'] }),
	];
	const content = await preparer.prepare(
		aSnapshot(items, aSite({ css, icon: `${UPLOADS}/icon.jpg` })),
	);
	const labels = (assets: ReadonlyMap<string, string>) =>
		[...assets.keys()].map((path) => path.split(/[/.]/)[2]).sort();

	expect(labels(content.assetsOf(1))).toEqual(['a', 'a', 'base', 'font', 'global', 'icon']);
	expect(labels(content.assets())).toEqual([
		'a',
		'a',
		'b',
		'base',
		'bg',
		'core-cover',
		'font',
		'global',
		'icon',
	]);
});

test.each([
	['remote', UPLOADS],
	['https://cdn.example/media/', 'https://cdn.example/media'],
])('with media set to %s, nothing is downloaded', async (media, expected) => {
	const { prepare, host } = await setUp({}, { media });
	const content = await prepare(
		`<img src="${FOLDER}/a.jpg" srcset="${UPLOADS}/a.jpg 600w, ${UPLOADS}/b.jpg 900w">`,
		featured('c.jpg'),
	);

	expect(imagesOf(content)).toMatchObject([
		{ src: `${expected}/a.jpg`, srcset: `${expected}/a.jpg 600w, ${expected}/b.jpg 900w` },
	]);
	expect(content.entries.get(1)!.image).toMatchObject({
		src: `${expected}/c.jpg`,
		width: 100,
		height: 75,
	});
	expect(host.requests).toEqual([]);
});
