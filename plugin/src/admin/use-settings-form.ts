import { useState } from '@wordpress/element';
import { api, type Settings } from './api.ts';
import { useStored } from './context.ts';
import { useRequest, type Request } from './use-request.ts';

export interface SettingsForm {
	values: Settings;
	set: <Name extends keyof Settings>(name: Name, value: Settings[Name]) => void;
	save: () => void;
	isSaved: boolean;
	request: Request;
}

/**
 * Holds the user's edits on top of the stored settings. Only the edited settings are sent, so two
 * open screens do not undo each other.
 */
export function useSettingsForm(): SettingsForm {
	const { settings, setSettings } = useStored();
	const [edits, setEdits] = useState<Partial<Settings>>({});
	const [isSaved, setSaved] = useState(false);
	const request = useRequest();

	return {
		values: { ...settings, ...edits },
		isSaved,
		request,

		set(name, value) {
			setEdits((others) => ({ ...others, [name]: value }));
			setSaved(false);
			request.clear(name);
		},

		save() {
			request.run(async () => {
				setSaved(false);
				setSettings(await api.saveSettings(edits));
				// Edits made while the request was running are kept, since they are not saved yet.
				setEdits((now) => (now === edits ? {} : now));
				setSaved(true);
			});
		},
	};
}
