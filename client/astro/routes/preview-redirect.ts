import type { APIRoute } from 'astro';
import { PREVIEW_HEADERS, previewLocation } from '../../engine/preview.ts';

/** Redirects `/api/preview` to the preview page, under a server adapter. */
export const GET: APIRoute = ({ url }) => {
	const base = url.pathname.replace(/\/api\/preview\/?$/, '');

	return new Response(null, {
		status: 302,
		headers: { ...PREVIEW_HEADERS, location: previewLocation(url, base) },
	});
};
