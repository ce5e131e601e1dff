import apiFetch from '@wordpress/api-fetch';
import { PanelBody } from '@wordpress/components';
import {
	PluginPostPublishPanel,
	PluginPostStatusInfo,
	PluginSidebar,
	PostPreviewButton,
} from '@wordpress/editor';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import { globe } from '@wordpress/icons';
import { registerPlugin } from '@wordpress/plugins';
import type { ComponentProps, FC, ReactElement } from 'react';
import { OverrideForm } from './override-form.tsx';
import { ShareLink } from './share-link.tsx';
import { NotConnected, RebuildPanel, StateBadge, StatusDetails } from './status-panel.tsx';
import { StaysSwitch } from './stays-switch.tsx';
import { sendUnsavedEdits } from './unsaved-edits.ts';
import { useStatus } from './use-status.ts';
import './sidebar.scss';

// WordPress's own button, whose optional props are typed as required.
const PreviewButton = PostPreviewButton as FC<Partial<ComponentProps<typeof PostPreviewButton>>>;

function Chisel(): ReactElement {
	const { connected, canRebuild } = window.chisel.sidebar;
	const status = useStatus();
	const [preview, setPreview] = useState(window.chisel.sidebar.preview);

	return (
		<>
			<PluginSidebar name="sidebar" title={__('Chisel', 'chisel')}>
				<PanelBody>{connected ? <StatusDetails status={status} /> : <NotConnected />}</PanelBody>
				<PanelBody>
					<StaysSwitch />
				</PanelBody>
				<PanelBody title={__('Preview', 'chisel')}>
					<div className="chisel-stack">
						<PreviewButton className="is-secondary" forceIsAutosaveable />
						{preview.onSite ? (
							<ShareLink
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
				{canRebuild && <RebuildPanel />}
				<PanelBody
					title={__('Preview link override', 'chisel')}
					initialOpen={preview.override !== ''}
				>
					<OverrideForm preview={preview} onChange={setPreview} />
				</PanelBody>
			</PluginSidebar>
			{connected && (
				<>
					<PluginPostStatusInfo className="chisel-summary">
						<span>{__('Public site', 'chisel')}</span>
						<StateBadge status={status} />
					</PluginPostStatusInfo>
					<PluginPostPublishPanel title={__('Public site', 'chisel')} initialOpen>
						<StatusDetails status={status} />
					</PluginPostPublishPanel>
				</>
			)}
		</>
	);
}

apiFetch.use(sendUnsavedEdits);
registerPlugin('chisel', { icon: globe, render: Chisel });
