import apiFetch from '@wordpress/api-fetch';
import type { Absence, Status } from '../shared/status.ts';

export interface Settings {
	site_url: string;
	preview_url: string;
	/** `null` means that all are chosen. */
	post_types: string[] | null;
	render_method: 'auto' | 'visit' | 'direct';
	when_closed: 'ask' | 'publish' | 'wait';
	allowed_blocks: string[] | null;
	block_attributes: string[];
	cors_origins: string[];
	private_api: boolean;
	headless: boolean;
	comments: boolean;
	comment_avatars: boolean;
	/** This is a string while the user types it. */
	quiet_period: number | string;
	secret: string;
	old_secret_until: string | null;
	/** For each setting that a constant sets, the name of that constant. */
	locked: Partial<Record<string, string>>;
}

export type Kind = 'chisel' | 'hook' | 'github' | 'gitlab' | 'basic';

export interface Target {
	id: string;
	kind: Kind;
	name: string;
	label: string;
	summary: string;
	/** The target's fields, without its token or password. */
	fields: Record<string, string>;
	locked_by: string | null;
	/** The least minutes between two builds, or `null` for builds on Rebuild alone. */
	interval: number | null;
	/** Whether this WordPress inherited the target from another, and so tells it nothing. */
	paused?: boolean;
}

export interface Attempt {
	time: string;
	target: string;
	label: string;
	type: 'content.changed' | 'site.rebuild' | 'test';
	items: number;
	status: number;
	error: string;
	ms: number;
}

export interface Deliveries {
	queue: { target: string; state: 'queued' | 'failed'; reason: string; retry: boolean }[];
	attempts: Attempt[];
}

/** An item that has no page, has warnings, or failed. */
export interface ItemResult {
	id: number;
	title: string;
	type: string;
	editUrl: string | null;
	result: Absence | 'shown' | 'failed';
	notes: string[];
}

export interface Results {
	/** Whether visits work; `off` when items are rendered directly by choice, or for want of plugins. */
	visits: 'off' | 'open' | 'closed' | 'unreachable';
	/** Whether an administrator has said to publish without visits, while they do not work. */
	direct: boolean;
	items: ItemResult[];
	totalItems: number;
	totalPages: number;
}

export interface Connection {
	status: Status;
	error: string;
	built_at: string | null;
	previews: boolean;
}

export interface Choice {
	name: string;
	label: string;
}

declare global {
	interface ChiselData {
		admin: {
			settings: Settings;
			targets: Target[];
			deliveries: Deliveries;
			results: Results;
			status: Status;
			canRebuild: boolean;
			siteHealthUrl: string;
			wordpressUrl: string;
			user: string;
			profileUrl: string;
			postTypes: Choice[];
			blocks: Choice[];
		};
	}
}

function call<Reply>(method: string, route: string, data?: object): Promise<Reply> {
	return apiFetch<Reply>({ method, path: `/chisel/v1/${route}`, data });
}

export const api = {
	saveSettings: (changes: Partial<Settings>): Promise<Settings> =>
		call('POST', 'settings', changes),
	rotateSecret: (): Promise<Settings> => call('POST', 'settings/secret'),
	testConnection: (): Promise<Connection> => call('POST', 'settings/connection'),
	targets: (): Promise<Target[]> => call('GET', 'settings/targets'),
	saveTarget: (form: Record<string, string | number | null>, id?: string): Promise<Target> =>
		call('POST', id ? `settings/targets/${id}` : 'settings/targets', form),
	removeTarget: (id: string): Promise<unknown> => call('DELETE', `settings/targets/${id}`),
	testTarget: (id: string): Promise<{ status: number; error: string }> =>
		call('POST', `settings/targets/${id}/test`),
	deliveries: (): Promise<Deliveries> => call('GET', 'deliveries'),
	results: (page: number): Promise<Results> => call('GET', `results?page=${page}`),
	rebuild: (): Promise<Status> => call('POST', 'rebuild'),
	publishWithoutVisits: (): Promise<Status> => call('POST', 'publish-without-visits'),
	confirmRemoval: (): Promise<Status> => call('POST', 'confirm-removal'),
	retry: (target?: string): Promise<Status> => call('POST', 'retry', { target }),
};
