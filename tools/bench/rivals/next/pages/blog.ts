import { createElement, type ReactElement } from 'react';
import { latestPosts, type Post } from '../../posts.ts';

export async function getStaticProps(): Promise<object> {
	return { props: { posts: await latestPosts() } };
}

export default function Blog({ posts }: { posts: Post[] }): ReactElement {
	const links = posts.map(({ slug, title }) =>
		createElement('a', { key: slug, href: `/${slug}/` }, title.rendered),
	);

	return createElement('nav', null, links);
}
