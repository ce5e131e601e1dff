import { useSelect } from '@wordpress/data';
import { store as editor } from '@wordpress/editor';
import { useEffect } from '@wordpress/element';

/**
 * Points the title in "… is now scheduled" at the post's preview.
 *
 * WordPress links the title to the post's future address, which is a 404 until the date, and has no
 * filter for the link alone. The address in the field beneath it stays, for people to copy.
 */
export function ScheduledLink(): null {
	const link = useSelect((select) => {
		const post = select(editor).getCurrentPost() as { status?: string; link?: string };

		return post.status === 'future' ? post.link : undefined;
	}, []);

	useEffect(() => {
		if (link) {
			document
				.querySelector('.post-publish-panel__postpublish-header a')
				?.setAttribute('href', link);
		}
	}, [link]);

	return null;
}
