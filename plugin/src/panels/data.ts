import type { Status } from '../shared/status.ts';

/** The data that the plugin's PHP prints for the panels as the editor loads. */
export interface PanelData {
	id: number;
	status: Status;
	/** Whether the public site's address is set. */
	connected: boolean;
	canRebuild: boolean;
	/** This is given only to users who may change the settings. */
	settingsUrl: string | null;
	preview: PreviewState;
}

export interface PreviewState {
	/** Whether previews open on the public site. If not, they are WordPress's own. */
	onSite: boolean;
	override: string;
	/** Present when the override is not used for this user, because someone else chose it. */
	overrideIgnored?: true;
	/** When the last shared link expires (ISO 8601), or `null` when none works. */
	sharedUntil: string | null;
}
