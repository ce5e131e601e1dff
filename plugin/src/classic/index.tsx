import { SnackbarList } from '@wordpress/components';
import { useDispatch, useSelect } from '@wordpress/data';
import { createPortal, createRoot, useEffect, useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import { store as notices } from '@wordpress/notices';
import type { KeyboardEvent, ReactElement } from 'react';
import type { PanelData } from '../panels/data.ts';
import { Panels } from '../panels/panels.tsx';
import { StateBadge } from '../panels/status-panel.tsx';
import { STAYS_FIELD, StaysSwitch } from '../panels/stays-switch.tsx';
import type { Status } from '../shared/status.ts';
import { watchStatus } from '../shared/watch-status.ts';
import { saveEdits } from './save-edits.ts';
import './classic.scss';

declare global {
	interface ChiselData {
		classic: PanelData & { stays: boolean };
	}
}

/**
 * Puts the switch's value in the post's form, but only once it has been touched. So a tab that was
 * left open does not undo someone else's choice.
 */
function StaysField(): ReactElement {
	const [chosen, setChosen] = useState<boolean>();

	return (
		<>
			<StaysSwitch checked={chosen ?? window.chisel.classic.stays} onChange={setChosen} />
			{chosen !== undefined && <input type="hidden" name={STAYS_FIELD} value={Number(chosen)} />}
		</>
	);
}

/** Shows the panels' messages, for which the classic editor has no place of its own. */
function Snackbars(): ReactElement {
	const all = useSelect((select) => select(notices).getNotices(), []);
	const { removeNotice } = useDispatch(notices);
	const ours = all.filter(({ id }) => id.startsWith('chisel-'));

	return createPortal(
		<SnackbarList
			className="chisel-snackbars"
			notices={ours}
			onRemove={(id) => void removeNotice(id)}
		/>,
		document.body,
	);
}

function PublishBoxRow({ status }: { status: Status }): ReactElement | null {
	const place = document.getElementById('chisel-publish-row');

	return (
		place &&
		createPortal(
			<div className="misc-pub-section">
				{__('Public site:', 'chisel')}{' '}
				<strong>
					<StateBadge status={status} />
				</strong>{' '}
				<a href="#chisel-box">{__('Details', 'chisel')}</a>
			</div>,
			place,
		)
	);
}

/** Keeps Enter in one of the box's fields from submitting the post's form, which is around them. */
function preventSubmit(event: KeyboardEvent): void {
	if (event.key === 'Enter' && event.target instanceof HTMLInputElement) {
		event.preventDefault();
	}
}

function Box(): ReactElement {
	const data = window.chisel.classic;
	const [status, setStatus] = useState(data.status);
	const previewState = useState(data.preview);

	useEffect(() => watchStatus({ id: data.id, known: data.status }, setStatus), [data]);

	return (
		<>
			<div role="presentation" onKeyDown={preventSubmit}>
				<Panels
					data={data}
					previewState={previewState}
					saveEdits={saveEdits}
					status={status}
					staysSwitch={<StaysField />}
				/>
			</div>
			{data.connected && <PublishBoxRow status={status} />}
			<Snackbars />
		</>
	);
}

const root = document.getElementById('chisel-panels');

if (root) {
	createRoot(root).render(<Box />);
}
