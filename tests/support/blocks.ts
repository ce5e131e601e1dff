/** Builds content as the block editor saves it. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WordPress } from './wordpress.ts';

export interface Upload {
	id: number;
	url: string;
	large: string;
	bytes: Buffer;
}

/** Adds a file to the media library. */
export async function upload(
	wp: WordPress,
	name: string,
	content: Buffer | string,
): Promise<Upload> {
	const folder = join(wp.dir, 'wp-content/uploads');

	mkdirSync(folder, { recursive: true });
	writeFileSync(join(folder, name), content);

	const attachment = await wp.php<Upload>(
		`require_once ABSPATH . 'wp-admin/includes/image.php';
		$type = wp_check_filetype( $args )['type'] ?: 'image/svg+xml';
		$id   = wp_insert_attachment( array( 'post_mime_type' => $type, 'post_title' => basename( $args ) ), $args );
		wp_generate_attachment_metadata( $id, $args );
		return array( 'id' => $id, 'url' => wp_get_attachment_url( $id ), 'large' => wp_get_attachment_image_url( $id, 'large' ) );`,
		join(folder, name),
	);

	return { ...attachment, bytes: Buffer.from(content) };
}

export function block(name: string, attributes: object = {}, html = ''): string {
	return `<!-- wp:${name} ${JSON.stringify(attributes)} -->${html}<!-- /wp:${name} -->`;
}

export function image(id: number, url: string, attributes: object = {}): string {
	const html = `<figure class="wp-block-image"><img src="${url}" alt="A photo" class="wp-image-${id}"/></figure>`;

	return block('image', { id, ...attributes }, html);
}

export const paragraph = (text: string) => block('paragraph', {}, `<p>${text}</p>`);
