/** The globals of Advanced Custom Fields, and of the scripts that it needs. */
interface AcfWindow {
	acf?: { serialize?: (boxes: unknown) => { acf?: object } };
	jQuery: (selector: string) => unknown;
	tinyMCE?: { triggerSave: () => void };
}

/** Reads the values in ACF's boxes, by field key. The editor's store does not hold them. */
export function acfValues(): object | undefined {
	const { acf, jQuery, tinyMCE } = window as unknown as AcfWindow;

	if (!acf?.serialize) {
		return undefined;
	}

	// A rich text field copies its content to its input only when asked to.
	tinyMCE?.triggerSave();

	return acf.serialize(jQuery('.acf-postbox')).acf;
}
