import { __ } from '@wordpress/i18n';
import type { Kind } from './api.ts';

interface KindField {
	name: string;
	label: string;
	help?: string;
	placeholder?: string;
	/** Whether the field is a credential, which WordPress never sends back. */
	isSecret?: boolean;
}

/** The labels and help texts for each kind of target. WordPress validates the values. */
export const kinds: Record<Kind, { label: string; help: string; fields: KindField[] }> = {
	chisel: {
		label: __('Chisel server', 'chisel'),
		help: __('A server that runs “chisel serve”. It gets each change immediately.', 'chisel'),
		fields: [
			{
				name: 'url',
				label: __('Webhook URL', 'chisel'),
				placeholder: 'https://www.example.com/api/rebuild',
			},
		],
	},
	hook: {
		label: __('Deploy hook', 'chisel'),
		help: __(
			'Starts a build at Netlify, Vercel or Cloudflare, shortly after the last edit.',
			'chisel',
		),
		fields: [
			{
				name: 'url',
				label: __('Deploy hook URL', 'chisel'),
				help: __('Anyone who has this URL can start a build, so it is not shown again.', 'chisel'),
				isSecret: true,
			},
		],
	},
	github: {
		label: __('GitHub Actions', 'chisel'),
		help: __('Sends a repository_dispatch event, shortly after the last edit.', 'chisel'),
		fields: [
			{ name: 'repository', label: __('Repository', 'chisel'), placeholder: 'owner/name' },
			{
				name: 'token',
				label: __('Access token', 'chisel'),
				help: __('It needs write access to the repository’s contents.', 'chisel'),
				isSecret: true,
			},
			{ name: 'event_type', label: __('Event type', 'chisel'), placeholder: 'chisel' },
			{
				name: 'url',
				label: __('API URL', 'chisel'),
				help: __('Only for GitHub Enterprise.', 'chisel'),
				placeholder: 'https://api.github.com',
			},
		],
	},
	gitlab: {
		label: __('GitLab pipeline', 'chisel'),
		help: __('Triggers a pipeline, shortly after the last edit.', 'chisel'),
		fields: [
			{ name: 'project', label: __('Project ID or path', 'chisel'), placeholder: 'group/name' },
			{ name: 'token', label: __('Trigger token', 'chisel'), isSecret: true },
			{ name: 'ref', label: __('Branch or tag', 'chisel'), placeholder: 'main' },
			{
				name: 'url',
				label: __('GitLab URL', 'chisel'),
				help: __('Only for a self-hosted GitLab.', 'chisel'),
				placeholder: 'https://gitlab.com',
			},
		],
	},
	basic: {
		label: __('Build script', 'chisel'),
		help: __(
			'Your own script, protected by HTTP Basic authentication. It gets a POST request immediately after each change.',
			'chisel',
		),
		fields: [
			{
				name: 'url',
				label: __('Script URL', 'chisel'),
				placeholder: 'https://www.example.com/build.php',
			},
			{ name: 'user', label: __('User name', 'chisel') },
			{ name: 'password', label: __('Password', 'chisel'), isSecret: true },
		],
	},
};
