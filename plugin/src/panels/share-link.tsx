import apiFetch from '@wordpress/api-fetch';
import { Button, TextControl } from '@wordpress/components';
import { dateI18n, getSettings } from '@wordpress/date';
import { useRef, useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { useButton } from './use-button.ts';

interface Props {
	id: number;
	saveEdits: () => Promise<void>;
	sharedUntil: string | null;
	onChange: (sharedUntil: string | null) => void;
}

const PATH = '/chisel/v1/preview-link';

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

export function ShareLink({ id, saveEdits, sharedUntil, onChange }: Props): ReactElement {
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
			: __('The link is ready. Copy it from “Link to share”.', 'chisel');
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
					: __('Anyone with the link can see this preview, without logging in.', 'chisel')}
			</p>
			{sharedUntil && (
				<Button variant="link" isDestructive {...revoke}>
					{__('Revoke shared links', 'chisel')}
				</Button>
			)}
		</>
	);
}
