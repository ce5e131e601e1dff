// How both rivals read WordPress: with only the fields that they show.

export interface Post {
	slug: string;
	title: { rendered: string };
	content?: { rendered: string };
}

async function posts(query: string): Promise<Post[]> {
	const response = await fetch(`${process.env.WP_URL ?? ''}/wp-json/wp/v2/posts?${query}`);

	return (await response.json()) as Post[];
}

export async function postNamed(slug: string): Promise<Post | undefined> {
	return (await posts(`_fields=slug,title,content&slug=${encodeURIComponent(slug)}`))[0];
}

export function latestPosts(): Promise<Post[]> {
	return posts('_fields=slug,title&per_page=10');
}
