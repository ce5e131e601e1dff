/** The sorts of difference between WordPress and the built site. */
export const KINDS = {
	lost: 'Lost address',
	text: 'Other text',
	exposed: 'Hidden in WordPress',
	noindex: 'Dropped noindex',
	form: 'Form',
	broken: 'Broken link',
	host: 'Not on this host',
	unchecked: 'Not checked',
} as const;

/** One thing that the audit has found. */
export interface Finding {
	kind: keyof typeof KINDS;
	/** A path below WordPress's home, with any query. */
	address: string;
	/** Whether visitors lose something that WordPress gives them. Any other finding is a note. */
	isLoss: boolean;
	problem: string;
	/** What to do about it. */
	advice: string;
}

/** What an audit came to. */
export interface Report {
	/** How many addresses WordPress was asked for. */
	checked: number;
	/** Whether the audit ran out of addresses before it reached its limit. */
	complete: boolean;
	losses: number;
	findings: Finding[];
}
