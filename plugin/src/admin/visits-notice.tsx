import { Notice } from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { api, type Results, type Settings } from './api.ts';
import { useStored } from './context.ts';
import { Action, Fault, Section } from './controls.tsx';
import { useRequest } from './use-request.ts';

/** Asks, once, whether to publish a site that turns all visitors away. */
function ClosedQuestion(): ReactElement {
	const { setSettings } = useStored();
	const publish = useRequest();
	const wait = useRequest();

	const answer = (when_closed: Settings['when_closed']) => async (): Promise<void> =>
		setSettings(await api.saveSettings({ when_closed }));

	return (
		<Section title={__('Publish a site that is closed to visitors?', 'chisel')}>
			<p>
				{__(
					'WordPress turns all visitors away: to a login, a “coming soon” page or another site. So Chisel cannot see which pages a plugin keeps for members.',
					'chisel',
				)}
			</p>
			<p>
				{__(
					'If you publish anyway, every published item goes to the public site, without plugins’ styles. You can change your answer under Settings.',
					'chisel',
				)}
			</p>
			<div className="chisel-row">
				<Action request={publish} variant="primary" onClick={() => publish.run(answer('publish'))}>
					{__('Publish anyway', 'chisel')}
				</Action>
				<Action request={wait} onClick={() => wait.run(answer('wait'))}>
					{__('Wait until it opens', 'chisel')}
				</Action>
			</div>
			<Fault>{publish.error || wait.error}</Fault>
		</Section>
	);
}

/** Tells an administrator that visits do not work. */
export function VisitsNotice({ visits }: Pick<Results, 'visits'>): ReactElement | null {
	const { when_closed } = useStored().settings;

	if (visits === 'closed' && when_closed === 'ask') {
		return <ClosedQuestion />;
	}

	if (visits !== 'unreachable' && !(visits === 'closed' && when_closed === 'publish')) {
		return null;
	}

	return (
		<Notice status="warning" isDismissible={false}>
			{__(
				'Chisel cannot visit WordPress’s pages, so it misses what plugins hide or style there.',
				'chisel',
			)}{' '}
			<a href={window.chisel.admin.siteHealthUrl}>{__('Site Health says why.', 'chisel')}</a>
		</Notice>
	);
}
