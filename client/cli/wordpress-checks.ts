// The checks of `chisel doctor` that look at what is set up on WordPress's Chisel screen.

import { count } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import type { Ping } from '../wordpress/schema.ts';
import { sign, signNow } from '../wordpress/signature.ts';
import { Skipped } from './check.ts';

const OLD_PLUGIN = 'This version of the plugin does not say. Update it.';

/** Makes the query that proves the secret to WordPress, and asks it for test deliveries and a test visit. */
export function pingQuery({ secret = '' }: Settings): Record<string, string> {
	return { proof: sign(secret, 'chisel-doctor'), test: signNow(secret, 'chisel-test') };
}

export function checkSecret({ secret }: Settings, { secretMatches, targets }: Ping): string {
	if (!secret && targets?.some(({ kind }) => kind === 'chisel')) {
		throw new Error(
			'CHISEL_SECRET is not set, so "chisel serve" refuses webhooks. Copy it from the Chisel screen in WordPress.',
		);
	}

	if (!secret) {
		throw new Skipped(
			'CHISEL_SECRET is not set. Only "chisel serve" needs it; it is on the Chisel screen in WordPress.',
		);
	}

	if (!secretMatches) {
		throw new Error(
			"CHISEL_SECRET is not WordPress's. Copy it again from the Chisel screen there.",
		);
	}

	return "CHISEL_SECRET is WordPress's.";
}

export function checkSiteUrl(settings: Settings, { siteUrl }: Ping): string {
	if (siteUrl === undefined) {
		throw new Skipped(OLD_PLUGIN);
	}

	if (siteUrl === '') {
		throw new Error(
			'WordPress does not know where the public site is, so editors cannot see what is live. ' +
				`Enter ${settings.siteUrl ?? 'its address'} as Site URL on the Chisel screen.`,
		);
	}

	if (settings.siteUrl && new URL(settings.siteUrl).href !== URL.parse(siteUrl)?.href) {
		throw new Error(
			`WordPress has ${siteUrl}, and CHISEL_SITE is ${settings.siteUrl}. Make the two the same.`,
		);
	}

	return `WordPress looks for the public site at ${siteUrl}.`;
}

export function checkTargets({ targets }: Ping): string {
	if (!targets) {
		throw new Skipped(OLD_PLUGIN);
	}

	const active = targets.filter(({ paused }) => !paused);

	if (targets.length === 0) {
		throw new Error(
			'WordPress tells nobody of its changes. Press Add target on the Chisel screen, and enter ' +
				"your server or your host's deploy hook.",
		);
	}

	if (active.length === 0) {
		throw new Error(
			'The targets are paused, because this WordPress is a copy or has moved. Resume them on the Chisel screen.',
		);
	}

	return `WordPress tells ${count(active.length, 'target')} of each change.`;
}

export function checkDelivery({ targets = [] }: Ping): string {
	const active = targets.filter(({ paused }) => !paused);
	const failed = active.filter((target) => target.failed);
	const tested = active.filter((target) => target.tested);

	if (failed.length > 0) {
		const faults = failed.map(
			({ label = 'A target', error = 'Its last delivery failed.' }) => `${label}: ${error}`,
		);
		const advice = failed.some(({ kind }) => kind === 'chisel')
			? 'Check that "chisel serve" is running, and that WordPress can reach it at that address.'
			: 'The Chisel screen in WordPress has the details.';

		throw new Error(`${faults.join(' ')} ${advice}`);
	}

	if (active.length === 0) {
		throw new Skipped('There is no target to try.');
	}

	if (tested.length === 0) {
		throw new Skipped(
			'None has failed. Only a Chisel server is sent a test, and only with the right CHISEL_SECRET, ' +
				'since a test of a host starts a build.',
		);
	}

	return `A test from WordPress has arrived at ${tested.map(({ label }) => label).join(', ')}.`;
}

export function checkVisits({ visits }: Ping): string {
	if (!visits) {
		throw new Skipped(OLD_PLUGIN);
	}

	if (visits.direct) {
		throw new Skipped(
			"They do not work, and an administrator has said to publish without them, so members' pages may go out.",
		);
	}

	if (visits.obstacle) {
		throw new Error(visits.obstacle);
	}

	if (!visits.needed) {
		throw new Skipped('None are made, because items are rendered directly.');
	}

	if (!visits.tested) {
		throw new Skipped(
			'Nothing is known to block them. A test visit needs the right CHISEL_SECRET.',
		);
	}

	return 'WordPress has visited its own pages, as a visitor who is not logged in.';
}
