import apiFetch from '@wordpress/api-fetch';
import { Button, Notice, TextControl } from '@wordpress/components';
import { useDispatch } from '@wordpress/data';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import { store as notices } from '@wordpress/notices';
import type { ReactElement } from 'react';
import { errorMessage } from '../shared/error-message.ts';
import type { PreviewState } from './data.ts';

interface Props {
	id: number;
	preview: PreviewState;
	onChange: (preview: PreviewState) => void;
}

/**
 * Shows the form for an item's preview address. The address is saved apart from the item, so saving
 * it neither publishes edits nor updates the site. There is no form element, because the classic
 * editor's own form is around it.
 */
export function OverrideForm({ id, preview: saved, onChange }: Props): ReactElement {
	const [url, setUrl] = useState(saved.override);
	const [error, setError] = useState('');
	const { createSuccessNotice } = useDispatch(notices);

	async function save(): Promise<void> {
		setError('');

		try {
			const preview = await apiFetch<PreviewState>({
				path: '/chisel/v1/preview-override',
				method: 'POST',
				data: { id, url },
			});

			setUrl(preview.override);
			onChange(preview);
			void createSuccessNotice(__('Preview address saved.', 'chisel'), {
				id: 'chisel-request',
				type: 'snackbar',
			});
		} catch (failure) {
			setError(errorMessage(failure));
		}
	}

	return (
		<div className="chisel-stack">
			<TextControl
				__next40pxDefaultSize
				__nextHasNoMarginBottom
				inputMode="url"
				label={__('Preview address', 'chisel')}
				help={__(
					'Opens this item’s previews at another address, such as a staging site. Leave it empty to use the default.',
					'chisel',
				)}
				placeholder="https://"
				aria-invalid={Boolean(error)}
				value={url}
				onChange={setUrl}
				onKeyDown={({ key }) => key === 'Enter' && void save()}
			/>
			{saved.overrideIgnored && (
				<Notice status="warning" isDismissible={false} spokenMessage={null}>
					{__(
						'Someone else may have entered this address, so your previews do not use it. If you trust it, press “Save address”.',
						'chisel',
					)}
				</Notice>
			)}
			{error && (
				<Notice status="error" isDismissible={false}>
					{error}
				</Notice>
			)}
			<Button __next40pxDefaultSize variant="secondary" onClick={() => void save()}>
				{__('Save address', 'chisel')}
			</Button>
		</div>
	);
}
