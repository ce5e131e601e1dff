import { useDispatch } from '@wordpress/data';
import { useState } from '@wordpress/element';
import { store as notices } from '@wordpress/notices';
import { errorMessage } from '../shared/error-message.ts';

interface ButtonProps {
	isBusy: boolean;
	'aria-disabled': boolean;
	onClick: () => void;
}

/**
 * Runs a button's action, and ignores clicks while it runs. A snackbar shows the message that the
 * action returns, or its error.
 */
export function useButton(work: () => Promise<string>): ButtonProps {
	const [isBusy, setBusy] = useState(false);
	const { createNotice } = useDispatch(notices);

	async function run(): Promise<void> {
		const options = { id: 'chisel-request', type: 'snackbar' } as const;

		setBusy(true);

		try {
			void createNotice('success', await work(), options);
		} catch (error) {
			void createNotice('error', errorMessage(error), options);
		} finally {
			setBusy(false);
		}
	}

	// The button is only marked as disabled, since a disabled button loses the keyboard's focus.
	return { isBusy, 'aria-disabled': isBusy, onClick: () => void (isBusy || run()) };
}
