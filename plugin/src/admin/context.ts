import { createContext, useContext } from '@wordpress/element';
import type { Settings, Target } from './api.ts';

/** The settings and targets, as the screen last read them from WordPress. */
interface Stored {
	settings: Settings;
	setSettings: (settings: Settings) => void;
	targets: Target[];
	reloadTargets: () => Promise<void>;
}

export const StoredContext = createContext<Stored | null>(null);

export function useStored(): Stored {
	const stored = useContext(StoredContext);

	if (!stored) {
		throw new Error('useStored() needs a StoredContext.');
	}

	return stored;
}
