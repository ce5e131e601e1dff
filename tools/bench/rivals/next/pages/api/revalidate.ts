interface Reply {
	revalidate: (path: string) => Promise<void>;
	end: () => void;
}

export default async function revalidate(
	{ query }: { query: { slug: string } },
	reply: Reply,
): Promise<void> {
	await Promise.all([reply.revalidate(`/${query.slug}/`), reply.revalidate('/blog/')]);
	reply.end();
}
