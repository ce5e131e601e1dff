import type { APIRoute } from 'astro';

/** Answers with a file of the served folder, so that the project's middleware runs around it. */
export const ALL: APIRoute = ({ locals }) =>
	locals.chiselStored?.() ?? new Response(null, { status: 404 });
