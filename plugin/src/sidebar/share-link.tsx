import apiFetch from '@wordpress/api-fetch';
import { Button, TextControl } from '@wordpress/components';
import { dispatch, select } from '@wordpress/data';
import { dateI18n, getSettings } from '@wordpress/date';
import { store as editor } from '@wordpress/editor';
import { useRef, useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { useButton } from './use-button.ts';

interface Props {
	sharedUntil: string | null;
	onChange: (sharedUntil: string | null) => void;
}

const PATH = '/chisel/v1/preview-link';

/**
 * Autosaves the item, so that a shared link shows what is on the screen, as Preview does. Edits in
 * meta boxes never mark the item as dirty.
 */
async function saveEdits(): Promise<void> {
	const { isPostAutosavingLocked, isPostLocked } = select(editor);

	if (!isPostAutosavingLocked() && !isPostLocked()) {
		await dispatch(editor).autosave();
	}
}

/**
 * Copies text, and tells whether that worked. Browsers deny the clipboard to plain HTTP pages, and
 * some deny it after an `await`.
 */
async function copy(text: string): Promise<boolean> {
	try {
		await navigator.clipboard.writeText(text);

		return true;
	} catch {
		return false;
	}
}

export function ShareLink({ sharedUntil, onChange }: Props): ReactElement {
	const { id } = window.chisel.sidebar;
	const [url, setUrl] = useState('');
	const copyButton = useRef<HTMLButtonElement>(null);

	const share = useButton(async () => {
		await saveEdits();

		const link = await apiFetch<{ url: string; expires: string }>({
			path: PATH,
			method: 'POST',
			data: { id },
		});

		setUrl(link.url);
		onChange(link.expires);

		return (await copy(link.url))
			? __('Preview link copied.', 'chisel')
			: __('The link is ready. Copy it from the sidebar.', 'chisel');
	});

	const revoke = useButton(async () => {
		await apiFetch({ path: `${PATH}?id=${id}`, method: 'DELETE' });

		// The focus is moved, because the pressed button is about to be removed.
		copyButton.current?.focus();
		setUrl('');
		onChange(null);

		return __('Shared links no longer work.', 'chisel');
	});

	return (
		<>
			<Button __next40pxDefaultSize variant="secondary" ref={copyButton} {...share}>
				{__('Copy preview link', 'chisel')}
			</Button>
			{url && (
				<TextControl
					__next40pxDefaultSize
					__nextHasNoMarginBottom
					readOnly
					label={__('Link to share', 'chisel')}
					value={url}
					onChange={setUrl}
					onFocus={(event) => event.target.select()}
				/>
			)}
			<p className="chisel-help">
				{sharedUntil
					? sprintf(
							/* translators: %s: A date. */
							__('Anyone with a shared link can see this preview until %s.', 'chisel'),
							dateI18n(getSettings().formats.date, sharedUntil),
						)
					: __('The link lets someone with no account see this preview.', 'chisel')}
			</p>
			{sharedUntil && (
				<Button variant="link" isDestructive {...revoke}>
					{__('Revoke shared links', 'chisel')}
				</Button>
			)}
		</>
	);
}
