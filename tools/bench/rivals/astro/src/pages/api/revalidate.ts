import type { APIRoute } from 'astro';

export const GET: APIRoute = async ({ cache, url }) => {
	await cache.invalidate({ tags: [url.searchParams.get('slug') ?? '', 'blog'] });

	return new Response();
};
