import type { APIRoute } from 'astro';
import { z } from 'astro/zod';
import { getSite } from 'chisel-wp/content';

export const prerender = false;

const enquiry = z.object({ email: z.email(), message: z.string().min(1).max(5000) });

/** Takes the contact form. This example logs each enquiry, where a real site would mail it. */
export const POST: APIRoute = async ({ request, redirect }) => {
	const form = await request.formData().catch(() => new FormData());
	const { data, error } = enquiry.safeParse(Object.fromEntries(form));

	if (!data) {
		return new Response(z.prettifyError(error), { status: 400 });
	}

	console.log(`An enquiry for ${(await getSite()).name}: ${JSON.stringify(data)}`);

	return redirect('/thanks/', 303);
};
