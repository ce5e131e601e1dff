import { PanelBody } from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import type { Dispatch, ReactElement, ReactNode, SetStateAction } from 'react';
import type { Status } from '../shared/status.ts';
import type { PanelData, PreviewState } from './data.ts';
import { OverrideForm } from './override-form.tsx';
import { ShareLink } from './share-link.tsx';
import { NotConnected, RebuildPanel, StatusDetails } from './status-panel.tsx';
import './panels.scss';

interface Props {
	data: PanelData;
	status: Status;
	/** The caller keeps this state, because the panels are unmounted when the sidebar closes. */
	previewState: [PreviewState, Dispatch<SetStateAction<PreviewState>>];
	/** Stores the unsaved edits for previews, as the editor's Preview button does. */
	saveEdits: () => Promise<void>;
	/** Left out in the classic editor, whose Publish box has the button. */
	previewButton?: ReactNode;
	staysSwitch: ReactNode;
}

/** Shows the panels that the block editor's sidebar and the classic editor's box share. */
export function Panels(props: Props): ReactElement {
	const { data, status, saveEdits, previewButton, staysSwitch } = props;
	const { id, connected, canRebuild, settingsUrl } = data;
	const [preview, setPreview] = props.previewState;

	return (
		<>
			<PanelBody>
				{connected ? (
					<StatusDetails status={status} canRetry={canRebuild} />
				) : (
					<NotConnected settingsUrl={settingsUrl} />
				)}
			</PanelBody>
			<PanelBody title={__('Preview', 'chisel')}>
				<div className="chisel-stack">
					{previewButton}
					{preview.onSite ? (
						<ShareLink
							id={id}
							saveEdits={saveEdits}
							sharedUntil={preview.sharedUntil}
							onChange={(sharedUntil) => setPreview((old) => ({ ...old, sharedUntil }))}
						/>
					) : (
						<p className="chisel-help">
							{__(
								'Previews use the WordPress theme, so the public site may look different.',
								'chisel',
							)}
						</p>
					)}
				</div>
			</PanelBody>
			<PanelBody>{staysSwitch}</PanelBody>
			{canRebuild && <RebuildPanel />}
			<PanelBody
				title={__('Preview link override', 'chisel')}
				initialOpen={preview.override !== ''}
			>
				<OverrideForm id={id} preview={preview} onChange={setPreview} />
			</PanelBody>
		</>
	);
}
