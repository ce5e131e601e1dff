import { Button } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { announceChange } from '../shared/watch-status.ts';
import { api, type Deliveries, type Target } from './api.ts';
import { useStored } from './context.ts';
import { Action, Confirm, Fault, lockedBy, Success } from './controls.tsx';
import { intervalLabel } from './interval.tsx';
import { kinds } from './kinds.ts';
import { mentions } from './mentions.ts';
import { TargetDialog } from './target-dialog.tsx';
import { useRequest } from './use-request.ts';

interface Props {
	target: Target;
	/** The target's delivery, if one is waiting. */
	waiting?: Deliveries['queue'][number];
	/** Whether the site's status has a Retry button, which covers this target too. */
	hasRetryAbove: boolean;
}

export function TargetRow({ target, waiting, hasRetryAbove }: Props): ReactElement {
	const { reloadTargets } = useStored();
	const [dialog, setDialog] = useState<'edit' | 'remove' | null>(null);
	const [result, setResult] = useState<{ error: string } | null>(null);
	const testing = useRequest();
	const retrying = useRequest();
	const removing = useRequest();

	async function test(): Promise<void> {
		setResult(null);
		setResult(await api.testTarget(target.id));
		announceChange();
	}

	function open(which: 'edit' | 'remove'): void {
		setResult(null);
		setDialog(which);
	}

	const canRetry = waiting?.retry && !hasRetryAbove && window.chisel.admin.canRebuild;
	const failed = mentions(waiting?.reason, result?.error ?? '')
		? __('The test failed for the same reason.', 'chisel')
		: result?.error;
	const passed =
		target.kind === 'chisel'
			? __('The test was accepted.', 'chisel')
			: __('The test was accepted, and has started a build.', 'chisel');

	return (
		<li className="chisel-row">
			<div className="chisel-grow">
				<strong>{target.label}</strong>
				<p className="chisel-muted">
					{kinds[target.kind].label} · {target.summary}
					{target.interval !== 0 && ` · ${intervalLabel(target.interval)}`}
				</p>
				{target.locked_by && <p className="chisel-muted">{lockedBy(target.locked_by)}</p>}
				{target.paused && (
					<p>
						<span className="chisel-dot" data-state="unpublished" /> {__('Paused', 'chisel')}
					</p>
				)}
				{waiting && (
					<p>
						<span className="chisel-dot" data-state={waiting.state} /> {waiting.reason}
					</p>
				)}
				<Fault>{testing.error || retrying.error || failed}</Fault>
				<Success>{result?.error === '' && passed}</Success>
			</div>
			<div className="chisel-row" role="group" aria-label={target.label}>
				{!target.locked_by && (
					<>
						<Button
							__next40pxDefaultSize
							variant="tertiary"
							isDestructive
							onClick={() => open('remove')}
						>
							{__('Remove', 'chisel')}
						</Button>
						<Button __next40pxDefaultSize variant="tertiary" onClick={() => open('edit')}>
							{__('Edit', 'chisel')}
						</Button>
					</>
				)}
				{canRetry && (
					<Action
						request={retrying}
						onClick={() => retrying.run(() => api.retry(target.id).then(announceChange))}
					>
						{__('Retry', 'chisel')}
					</Action>
				)}
				{!target.paused && (
					<Action request={testing} onClick={() => testing.run(test)}>
						{__('Test', 'chisel')}
					</Action>
				)}
			</div>
			{dialog === 'edit' && <TargetDialog target={target} onClose={() => setDialog(null)} />}
			{dialog === 'remove' && (
				<Confirm
					/* translators: %s: a target's name. */
					title={sprintf(__('Remove %s?', 'chisel'), target.label)}
					verb={__('Remove', 'chisel')}
					request={removing}
					onCancel={() => setDialog(null)}
					onConfirm={() => removing.run(() => api.removeTarget(target.id).then(reloadTargets))}
				>
					{__(
						'Changes will no longer be sent to this target, and its stored credentials will be deleted.',
						'chisel',
					)}
				</Confirm>
			)}
		</li>
	);
}
