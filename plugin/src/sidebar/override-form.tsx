import apiFetch from '@wordpress/api-fetch';
import { Button, Notice, TextControl } from '@wordpress/components';
import { useDispatch } from '@wordpress/data';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import { store as notices } from '@wordpress/notices';
import type { FormEvent, ReactElement } from 'react';
import { errorMessage } from '../shared/error-message.ts';
import type { PreviewState } from './data.ts';

interface Props {
	preview: PreviewState;
	onChange: (preview: PreviewState) => void;
}

/**
 * Shows the form for an item's preview address. The address is saved apart from the item, so saving
 * it neither publishes edits nor updates the site.
 */
export function OverrideForm({ preview: saved, onChange }: Props): ReactElement {
	const [url, setUrl] = useState(saved.override);
	const [error, setError] = useState('');
	const { createSuccessNotice } = useDispatch(notices);

	async function save(event: FormEvent): Promise<void> {
		event.preventDefault();
		setError('');

		try {
			const preview = await apiFetch<PreviewState>({
				path: '/chisel/v1/preview-override',
				method: 'POST',
				data: { id: window.chisel.sidebar.id, url },
			});

			setUrl(preview.override);
			onChange(preview);
			void createSuccessNotice(__('Preview address saved.', 'chisel'), { type: 'snackbar' });
		} catch (failure) {
			setError(errorMessage(failure));
		}
	}

	return (
		<form className="chisel-stack" onSubmit={(event) => void save(event)}>
			<TextControl
				__next40pxDefaultSize
				__nextHasNoMarginBottom
				inputMode="url"
				label={__('Preview address', 'chisel')}
				help={__(
					'Opens previews of this item somewhere else, such as a test site. Leave it empty for the usual place.',
					'chisel',
				)}
				placeholder="https://"
				aria-invalid={Boolean(error)}
				value={url}
				onChange={setUrl}
			/>
			{saved.overrideIgnored && (
				<Notice status="warning" isDismissible={false} spokenMessage={null}>
					{__(
						'Your previews do not open at this address, because someone else may have chosen it. If you trust it, save it.',
						'chisel',
					)}
				</Notice>
			)}
			{error && (
				<Notice status="error" isDismissible={false}>
					{error}
				</Notice>
			)}
			<Button __next40pxDefaultSize variant="secondary" type="submit">
				{__('Save address', 'chisel')}
			</Button>
		</form>
	);
}
