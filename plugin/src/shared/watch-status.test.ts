import apiFetch from '@wordpress/api-fetch';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { announceChange, watchStatus } from './watch-status.ts';

const status = (state) => ({ state, url: null, reason: null });
const HOUR = 3_600_000;

let times;
let seen;
let reply;
let stop;

function watch(state) {
	stop = watchStatus({ id: 1, known: status(state) }, (next) => seen.push(next.state));
}

function setHidden(hidden) {
	document.hidden = hidden;
	document.dispatchEvent(new Event('visibilitychange'));
}

beforeEach(() => {
	[times, seen, reply] = [[], [], async () => status('building')];

	vi.useFakeTimers({ now: 0 });
	vi.stubGlobal('window', new EventTarget());
	vi.stubGlobal('document', new EventTarget());
	apiFetch.setFetchHandler(() => {
		times.push(Date.now());

		return reply();
	});
});

afterEach(() => {
	stop();
	vi.useRealTimers();
	vi.unstubAllGlobals();
});

test.for([
	['building', 10_000],
	['live', 120_000],
])(
	'while it stays %s, it is asked less and less often, down to every %d ms',
	async ([state, longest]) => {
		reply = async () => status(state);
		watch(state);
		await vi.advanceTimersByTimeAsync(HOUR);

		const gaps = times.slice(1).map((time, index) => time - times[index]);

		expect(gaps).toEqual(gaps.toSorted((a, b) => a - b));
		expect(gaps[0]).toBeLessThan(longest / 4);
		expect(gaps.at(-1)).toBe(longest);
	},
);

test('a hidden tab asks nothing, and asks at once when it is shown', async () => {
	setHidden(true);
	watch('live');
	await vi.advanceTimersByTimeAsync(HOUR);
	expect(times).toEqual([]);

	setHidden(false);
	expect(times).toEqual([HOUR]);
});

test('a reply from before a save is dropped', async () => {
	const early = Promise.withResolvers();

	reply = () => early.promise;
	watch('queued');
	reply = async () => status('building');
	announceChange();
	early.resolve(status('live'));
	await vi.advanceTimersByTimeAsync(1);

	expect(seen).toEqual(['building']);
});

test('when one watcher sees a change, the others ask at once', async () => {
	const others = [];

	reply = async () => status('failed');
	watch('failed');
	await vi.advanceTimersByTimeAsync(1000);

	reply = async () => status('live');
	const stopOther = watchStatus({ known: status('failed') }, (next) => others.push(next.state));
	await vi.advanceTimersByTimeAsync(1000);
	stopOther();

	expect([seen.at(-1), others.at(-1)]).toEqual(['live', 'live']);
	expect(times.length).toBeLessThan(6);
});

test('it goes on after a request fails', async () => {
	reply = () => Promise.reject({ code: 'fetch_error' });
	watch('queued');
	reply = async () => status('live');
	await vi.advanceTimersByTimeAsync(1000);

	expect(seen).toEqual(['live']);
});
