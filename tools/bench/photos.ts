import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { startBlog } from './blog.ts';
import { readChanges } from './reading.ts';
import { type Row, slower } from './rows.ts';
import { race } from './timing.ts';

/** The size to which WordPress scales a camera's photo, and the size that it puts in a post. */
const SIZES = { '': [2560, 1707], '-1024x683': [1024, 683], '-300x200': [300, 200] } as const;

/** Times a first build that downloads and encodes a photo for each post, and the build after it. */
export async function photos(amount: number): Promise<Row[]> {
	const blog = await startBlog(amount);
	const { wp, site } = blog;
	const folder = join(wp.dir, 'wp-content/uploads/2024/01');
	const photo = await grainyPicture();

	mkdirSync(folder, { recursive: true });

	for (const [ending, [width, height]] of Object.entries(SIZES)) {
		const jpeg = await sharp(photo).resize(width, height).jpeg({ quality: 82 }).toBuffer();

		// Bytes after a JPEG's end make each file another one, so that none is encoded only once for all.
		for (let number = 1; number <= amount; number++) {
			writeFileSync(
				join(folder, `photo-${number}${ending}.jpg`),
				Buffer.concat([jpeg, Buffer.from(String(number))]),
			);
		}
	}

	await readChanges(blog);

	const local = {
		run: () => site.build({ CHISEL_MEDIA: 'local', CHISEL_DATA_DIR: '.chisel/local' }),
	};
	const ms = await race(1, { remote: { run: () => site.build() }, first: local, next: local });

	if (site.files().filter((file) => file.endsWith('.webp')).length < amount) {
		throw new Error('A build left photos out.');
	}

	await Promise.all([wp.stop(), site.stop()]);

	return [
		slower(`first build with ${amount} photos, against one with remote media`, ms.first, ms.remote),
		slower('the next build, data folder kept', ms.next, ms.remote),
	];
}

/** Makes a picture with as much detail as a photo has: about a megabyte as a JPEG. */
function grainyPicture(): Promise<Buffer> {
	const noise = { type: 'gaussian', mean: 128, sigma: 30 } as const;

	return sharp({ create: { width: 1024, height: 683, channels: 3, background: 'grey', noise } })
		.png()
		.toBuffer();
}
