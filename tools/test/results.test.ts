import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../leftovers.ts';
import { summary, tallyReport } from './results.ts';

const report = join(temporaryFolder('report').path, 'junit.xml');

const PASS = '<testcase name="a &lt;failure&gt;"/>';
const FAIL = '<testcase name="b"><failure/></testcase><testcase name="c"><error/></testcase>';
const SKIP = '<testcase name="d"><skipped/></testcase>';

test.each([
	['each test is counted', PASS + FAIL + SKIP, false, '1 passed, 2 failed, 1 skipped'],
	['a clean run has no failure', PASS, true, '1 passed, 0 failed'],
	['a runner that fails outside any test is a failure', PASS, false, '1 passed, 1 failed'],
	['a run of no tests is a failure', '', true, '0 passed, 1 failed'],
])('%s', async (_, xml, ok, lastLine) => {
	writeFileSync(report, xml);
	const tally = await tallyReport(report, ok);

	expect(
		summary([{ name: 'Suite', seconds: 1, ...tally }])
			.split('\n')
			.at(-1),
	).toBe(lastLine);
});
