import { Audit } from '../audit/audit.ts';
import { BuiltSite } from '../audit/built-site.ts';
import { KINDS, type Report } from '../audit/finding.ts';
import { Visitor } from '../audit/visitor.ts';
import { lastOutput } from '../engine/last-output.ts';
import { Pipeline } from '../engine/pipeline.ts';
import { count, type Log } from '../log.ts';
import { WordPressAddresses } from '../prepare/links/addresses.ts';
import type { Settings } from '../settings/settings.ts';

/** Runs `chisel audit`, and tells whether the site loses nothing. */
export async function audit(
	settings: Settings,
	{ json = false, limit }: { json?: boolean; limit: number },
	log: Log,
): Promise<boolean> {
	const output = lastOutput(settings.dataDir);

	if (!output) {
		throw new Error('There is no site to compare with WordPress. Run "chisel build" first.');
	}

	// Progress goes to standard error, so that the report can be piped.
	const progress: Log = { info: (message) => console.error(message), warn: () => undefined };
	const pipeline = new Pipeline({ ...settings, onFailure: 'fail' }, output.project, progress);
	const planned = await pipeline.load({ maxAge: Infinity }).finally(() => pipeline.close());
	const { addresses, permalinks } = planned.previewData().context.site;
	const visitor = new Visitor(
		new WordPressAddresses(addresses, { ...settings, ...output.project }),
		settings.wordpressUrl,
		permalinks?.plain ?? false,
	);
	const site = new BuiltSite(output, planned, settings.staticHost);

	progress.info(`Comparing ${settings.wordpressUrl} with ${output.folder}…`);

	const report = await new Audit(site, planned.content, visitor, progress).run(limit);

	log.info(json ? JSON.stringify(report, null, '\t') : describe(report));

	return report.losses === 0;
}

function describe({ checked, complete, losses, findings }: Report): string {
	const lines = findings.map(
		({ kind, address, isLoss, problem, advice }) =>
			`${isLoss ? '✗' : '-'} ${KINDS[kind]}, ${address}: ${problem} ${advice}`,
	);
	const outcome =
		losses === 1 ? '1 loss' : `${losses === 0 ? 'no' : losses.toLocaleString('en')} losses`;
	const rest = complete ? '' : ' There are more addresses; raise --limit to check them.';

	return [...lines, `Checked ${count(checked, 'URL')}, and found ${outcome}.${rest}`].join('\n');
}
