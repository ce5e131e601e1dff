import { useDispatch, useSelect } from '@wordpress/data';
import { store as editor } from '@wordpress/editor';
import { useEffect, useRef, useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import { store as notices } from '@wordpress/notices';
import { isUnderWay, type Status } from '../shared/status.ts';
import { announceChange, watchStatus } from '../shared/watch-status.ts';

const NOTICE = 'chisel-status';

/**
 * Opens the link in a new tab, as the editor's View links do. The types do not know this option
 * yet.
 */
const IN_NEW_TAB = { openInNewTab: true };

/** Whether the item, or the meta boxes that follow it, are being saved. Autosaves do not count. */
function useIsSaving(): boolean {
	return useSelect((select) => {
		const { isSavingPost, isAutosavingPost } = select(editor);
		const postEditor = select('core/edit-post') as { isSavingMetaBoxes(): boolean } | undefined;

		return (isSavingPost() && !isAutosavingPost()) || Boolean(postEditor?.isSavingMetaBoxes());
	}, []);
}

/** Follows this item's status, and shows a snackbar when a publish goes live or fails. */
export function useStatus(): Status {
	const { id, status: known } = window.chisel.sidebar;
	const [status, setStatus] = useState(known);
	const { createSuccessNotice, createErrorNotice, removeNotice } = useDispatch(notices);
	const isSaving = useIsSaving();
	const saveFailed = useSelect((select) => select(editor).didPostSaveRequestFail(), []);
	const wasSaving = useRef(false);
	// The outcomes of the last save that are still worth announcing. After a failure, only success
	// is.
	const awaited = useRef<'publish' | 'retry' | null>(null);

	useEffect(() => {
		if (wasSaving.current && !isSaving && !saveFailed) {
			awaited.current = 'publish';
			void removeNotice(NOTICE);
			announceChange();
		}

		wasSaving.current = isSaving;
	}, [isSaving, saveFailed, removeNotice]);

	useEffect(() => {
		function tell({ state, url, result, warnings }: Status): void {
			if (state === 'unpublished' && result === 'withheld') {
				void createErrorNotice(
					__('Saved, but withheld from the public site. The Chisel sidebar says why.', 'chisel'),
					{ id: NOTICE, type: 'snackbar' },
				);
			}

			if (state === 'live') {
				const message = warnings
					? __('Now live on the site, with a warning in the Chisel sidebar.', 'chisel')
					: __('Now live on the site.', 'chisel');

				void createSuccessNotice(message, {
					id: NOTICE,
					type: 'snackbar',
					actions: url ? [{ label: __('View', 'chisel'), url, ...IN_NEW_TAB }] : [],
				});
			}

			if (state === 'failed' && awaited.current === 'publish') {
				void createErrorNotice(
					__('Saved, but the public site was not updated. The Chisel sidebar says why.', 'chisel'),
					{ id: NOTICE, type: 'snackbar' },
				);
			}

			awaited.current = state === 'failed' ? 'retry' : null;
		}

		return watchStatus({ id, known }, (next) => {
			setStatus(next);

			if (awaited.current && !isUnderWay(next)) {
				tell(next);
			}
		});
	}, [id, known, createSuccessNotice, createErrorNotice]);

	return status;
}
