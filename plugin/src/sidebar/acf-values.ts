/** What Advanced Custom Fields, and the scripts that it needs, put on the page. */
interface AcfWindow {
	acf?: { serialize?: (boxes: unknown) => { acf?: object } };
	jQuery: (selector: string) => unknown;
	tinyMCE?: { triggerSave: () => void };
}

/** What is typed in ACF's boxes, by field key. The editor's store knows nothing of it. */
export function acfValues(): object | undefined {
	const { acf, jQuery, tinyMCE } = window as unknown as AcfWindow;

	if (!acf?.serialize) {
		return undefined;
	}

	// A rich text field writes to its input only when told.
	tinyMCE?.triggerSave();

	return acf.serialize(jQuery('.acf-postbox')).acf;
}
