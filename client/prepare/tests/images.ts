import sharp from 'sharp';

export const SVG =
	'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="4"/></svg>';
export const PDF = '%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n';

export function plain(width: number, height: number, background = 'teal') {
	return sharp({ create: { width, height, channels: 3, background } });
}

export function jpeg(width: number, height: number, background?: string): Promise<Buffer> {
	return plain(width, height, background).jpeg().toBuffer();
}

export async function animatedGif(): Promise<Buffer> {
	const frames = await Promise.all(
		['red', 'blue'].map((color) => plain(40, 30, color).png().toBuffer()),
	);

	return sharp(frames, { join: { animated: true } })
		.gif()
		.toBuffer();
}
