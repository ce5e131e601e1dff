import { useState } from '@wordpress/element';
import { errorMessage } from '../shared/error-message.ts';

export type Faults = Partial<Record<string, string>>;

export interface Request {
	isBusy: boolean;
	/** What WordPress found wrong, by field. */
	faults: Faults;
	/** Why it failed, when no field is to blame. */
	error: string;
	run: (work: () => Promise<unknown>) => void;
	/** Forgets the fault of a field that is being mended. */
	clear: (field: string) => void;
}

/** The state of one button's request. */
export function useRequest(): Request {
	const [isBusy, setBusy] = useState(false);
	const [faults, setFaults] = useState<Faults>({});
	const [error, setError] = useState('');

	function fail(reason: unknown): void {
		const params = (reason as { data?: { params?: Faults } } | null)?.data?.params;

		setFaults(params ?? {});
		setError(params ? '' : errorMessage(reason));
	}

	function run(work: () => Promise<unknown>): void {
		if (isBusy) {
			return;
		}

		setBusy(true);
		setFaults({});
		setError('');
		void work()
			.catch(fail)
			.finally(() => setBusy(false));
	}

	const clear = (field: string): void => setFaults((all) => ({ ...all, [field]: undefined }));

	return { isBusy, faults, error, run, clear };
}
