import { z } from 'astro/zod';
import { card, picture } from 'chisel-wp/fields';

export default {
	project: z.object({
		client: z.string(),
		// WordPress gives 0 for a number that is not filled in.
		year: z.int().max(2100),
		cover: picture(),
		sequel: card(),
	}),
};
