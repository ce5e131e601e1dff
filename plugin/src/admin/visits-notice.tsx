import { Button, Notice } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import type { Status } from '../shared/status.ts';
import { api, type Results, type Settings } from './api.ts';
import { useStored } from './context.ts';
import { Action, Confirm, Fault, Section } from './controls.tsx';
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

/** Offers direct renders while something blocks visits. The status above says what that is. */
function BlockedQuestion({ onAnswer }: { onAnswer: (status: Status) => void }): ReactElement {
	const [isAsking, setAsking] = useState(false);
	const request = useRequest();

	const publish = async (): Promise<void> => {
		onAnswer(await api.publishWithoutVisits());
		setAsking(false);
	};

	return (
		<Section title={__('Chisel cannot see which pages are public', 'chisel')}>
			<p>
				{__(
					'Chisel visits each page in WordPress, as a visitor who is not logged in, and those visits are blocked. Until they get through, the public site keeps its pages and gets nothing new. What you unpublish is still removed.',
					'chisel',
				)}
			</p>
			<div className="chisel-row">
				<Button __next40pxDefaultSize variant="secondary" onClick={() => setAsking(true)}>
					{__('Publish without visits', 'chisel')}
				</Button>
				<a href={window.chisel.admin.siteHealthUrl}>{__('Test visits in Site Health', 'chisel')}</a>
			</div>
			{isAsking && (
				<Confirm
					title={__('Publish without visits?', 'chisel')}
					verb={__('Publish', 'chisel')}
					request={request}
					onCancel={() => setAsking(false)}
					onConfirm={() => request.run(publish)}
				>
					{__(
						'Every new or edited item then goes to the public site, even one that a plugin keeps for members, and without plugins’ styles. This lasts until visits work again.',
						'chisel',
					)}
				</Confirm>
			)}
		</Section>
	);
}

interface Props {
	results: Results;
	setStatus: (status: Status) => void;
}

/** Tells an administrator that visits do not work. */
export function VisitsNotice({ results, setStatus }: Props): ReactElement | null {
	const { when_closed, render_method } = useStored().settings;
	const { visits, direct } = results;

	if (visits === 'closed' && when_closed === 'ask') {
		return <ClosedQuestion />;
	}

	if (visits === 'unreachable' && !direct && render_method !== 'visit') {
		return <BlockedQuestion onAnswer={setStatus} />;
	}

	const isDirect =
		visits === 'closed' ? when_closed === 'publish' : visits === 'unreachable' && direct;

	if (!isDirect) {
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
