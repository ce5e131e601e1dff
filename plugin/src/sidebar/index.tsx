import apiFetch from '@wordpress/api-fetch';
import { useDispatch, useSelect } from '@wordpress/data';
import {
	store as editor,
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
import type { PanelData } from '../panels/data.ts';
import { Panels } from '../panels/panels.tsx';
import { StateBadge, StatusDetails } from '../panels/status-panel.tsx';
import { STAYS_FIELD, StaysSwitch } from '../panels/stays-switch.tsx';
import { ScheduledLink } from './scheduled-link.ts';
import { saveEdits, sendUnsavedEdits } from './unsaved-edits.ts';
import { useStatus } from './use-status.ts';
import './sidebar.scss';

declare global {
	interface ChiselData {
		sidebar: PanelData;
	}
}

// WordPress's own button, whose optional props are typed as required.
const PreviewButton = PostPreviewButton as FC<Partial<ComponentProps<typeof PostPreviewButton>>>;

/** Keeps the switch's value among the post's edits, so that it is saved with them. */
function StaysField(): ReactElement {
	const stays = useSelect(
		(select) => Boolean(select(editor).getEditedPostAttribute(STAYS_FIELD)),
		[],
	);
	const { editPost } = useDispatch(editor);

	return (
		<StaysSwitch
			checked={stays}
			onChange={(checked) => void editPost({ [STAYS_FIELD]: checked })}
		/>
	);
}

function Chisel(): ReactElement {
	const data = window.chisel.sidebar;
	const status = useStatus();
	const previewState = useState(data.preview);

	return (
		<>
			<PluginSidebar name="sidebar" title={__('Chisel', 'chisel')}>
				<Panels
					data={data}
					previewState={previewState}
					saveEdits={saveEdits}
					status={status}
					previewButton={<PreviewButton className="is-secondary" forceIsAutosaveable />}
					staysSwitch={<StaysField />}
				/>
			</PluginSidebar>
			{data.connected && (
				<>
					<PluginPostStatusInfo className="chisel-summary">
						<span>{__('Public site', 'chisel')}</span>
						<StateBadge status={status} />
					</PluginPostStatusInfo>
					<PluginPostPublishPanel title={__('Public site', 'chisel')} initialOpen>
						<StatusDetails status={status} canRetry={data.canRebuild} />
						<ScheduledLink />
					</PluginPostPublishPanel>
				</>
			)}
		</>
	);
}

apiFetch.use(sendUnsavedEdits);
registerPlugin('chisel', { icon: globe, render: Chisel });
