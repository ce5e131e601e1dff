import type { APIFetchMiddleware } from '@wordpress/api-fetch';
import { store as core } from '@wordpress/core-data';
import { dispatch, select } from '@wordpress/data';
import { store as editor } from '@wordpress/editor';
import { acfValues } from './acf-values.ts';

/**
 * Autosaves the item, so that a shared link shows what is on the screen, as Preview does. Edits in
 * meta boxes never mark the item as dirty.
 */
export async function saveEdits(): Promise<void> {
	const { isPostAutosavingLocked, isPostLocked } = select(editor);

	if (!isPostAutosavingLocked() && !isPostLocked()) {
		await dispatch(editor).autosave();
	}
}

/**
 * An autosave, which Preview makes first, holds only text and meta. This sends the other edits with
 * it (terms, featured image, date and so on), under a name that WordPress itself does not save.
 */
export const sendUnsavedEdits: APIFetchMiddleware = (options, next) => {
	const { id } = window.chisel.sidebar;

	if (options.method !== 'POST' || !options.path?.split('?')[0]?.endsWith(`/${id}/autosaves`)) {
		return next(options);
	}

	const type = select(editor).getCurrentPostType();
	const autosave = options.data as object;
	const edits = select(core).getEntityRecordNonTransientEdits('postType', type, id) as object;
	const others = Object.entries(edits).filter(([field]) => !(field in autosave));
	const chisel_edits = { ...Object.fromEntries(others), acf: acfValues() };

	return next({ ...options, data: { ...autosave, chisel_edits } });
};
