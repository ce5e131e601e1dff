import { useState } from '@wordpress/element';
import { errorMessage } from '../shared/error-message.ts';

export type Faults = Partial<Record<string, string>>;

export interface Request {
	isBusy: boolean;
	/** WordPress's error message for each wrong field. */
	faults: Faults;
	/** The error message, when the failure belongs to no single field. */
	error: string;
	run: (work: () => Promise<unknown>) => void;
	/** Clears the error of a field that the user is correcting. */
	clear: (field: string) => void;
}

/** Runs a button's request, and tracks whether it is busy or has failed. */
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
