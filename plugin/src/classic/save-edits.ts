import { __ } from '@wordpress/i18n';

/** The globals of the classic editor. A post type without an editor lacks them. */
interface ClassicWindow {
	tinyMCE?: { triggerSave: () => void };
	wp: { autosave?: { server: { tempBlockSave: () => void } } };
}

/** Posts the editor's form as its Preview button does, but opens no tab. */
export async function saveEdits(): Promise<void> {
	const { tinyMCE, wp } = window as unknown as ClassicWindow;

	tinyMCE?.triggerSave();
	wp.autosave?.server.tempBlockSave();

	const body = new FormData(document.forms.namedItem('post') ?? undefined);

	body.set('wp-preview', 'dopreview');

	const reply = await fetch('post.php', { method: 'POST', body, redirect: 'manual' }).catch(
		() => undefined,
	);

	// WordPress answers with a redirect to the preview, or else with an error page.
	if (reply?.type !== 'opaqueredirect') {
		throw new Error(
			__('Your changes could not be added to the preview. Save them, and try again.', 'chisel'),
		);
	}
}
