import { createElement, type ReactElement } from 'react';
import { type Post, postNamed } from '../../posts.ts';

export function getStaticPaths(): object {
	return { paths: [], fallback: 'blocking' };
}

export async function getStaticProps({ params }: { params: { slug: string } }): Promise<object> {
	const post = await postNamed(params.slug);

	return post ? { props: post } : { notFound: true };
}

export default function PostPage({ title, content }: Post): ReactElement {
	const html = `<h1>${title.rendered}</h1>${content?.rendered ?? ''}`;

	return createElement('article', { dangerouslySetInnerHTML: { __html: html } });
}
