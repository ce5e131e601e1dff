import { Button } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { api } from './api.ts';
import { useStored } from './context.ts';
import { Confirm, lockedBy, Section } from './controls.tsx';
import { formatTime } from './format-time.ts';
import { useRequest } from './use-request.ts';

export function SecretSection(): ReactElement {
	const { settings, setSettings } = useStored();
	const [isAsking, setAsking] = useState(false);
	const request = useRequest();

	async function rotate(): Promise<void> {
		setSettings(await api.rotateSecret());
		setAsking(false);
	}

	return (
		<Section title={__('Secret', 'chisel')}>
			<p>
				{__(
					'A key that WordPress shares with the public site, to prove that its webhooks are genuine.',
					'chisel',
				)}{' '}
				<a href="#set-up">{__('See it under “Set up”.', 'chisel')}</a>
			</p>
			<p role="status" className="chisel-rotated">
				{settings.old_secret_until &&
					sprintf(
						/* translators: %s: a date and time. */
						__(
							'The secret has changed. Copy it to the public site before %s, when the old one stops working.',
							'chisel',
						),
						formatTime(settings.old_secret_until),
					)}
			</p>
			{settings.locked.secret ? (
				<p className="chisel-muted">{lockedBy(settings.locked.secret)}</p>
			) : (
				<div>
					<Button __next40pxDefaultSize variant="secondary" onClick={() => setAsking(true)}>
						{__('Rotate secret', 'chisel')}
					</Button>
				</div>
			)}
			{isAsking && (
				<Confirm
					title={__('Rotate the secret?', 'chisel')}
					verb={__('Rotate', 'chisel')}
					request={request}
					onConfirm={() => request.run(rotate)}
					onCancel={() => setAsking(false)}
				>
					{__(
						'The old secret keeps working for 24 hours. In that time, copy the new one to the public site.',
						'chisel',
					)}
				</Confirm>
			)}
		</Section>
	);
}
