import { ToggleControl } from '@wordpress/components';
import { useDispatch, useSelect } from '@wordpress/data';
import { store as editor } from '@wordpress/editor';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';

/** The field that `Results\StaysInWordPress` adds to `wp/v2` posts. */
const FIELD = 'chisel_stays_in_wordpress';

/** Lets an editor keep the item in WordPress. The choice is saved with the item. */
export function StaysSwitch(): ReactElement {
	const stays = useSelect((select) => Boolean(select(editor).getEditedPostAttribute(FIELD)), []);
	const { editPost } = useDispatch(editor);

	return (
		<ToggleControl
			__nextHasNoMarginBottom
			label={__('Stay in WordPress', 'chisel')}
			help={__(
				'For a checkout, a members’ area or a form. The public site sends visitors to this page in WordPress.',
				'chisel',
			)}
			checked={stays}
			onChange={(checked) => void editPost({ [FIELD]: checked })}
		/>
	);
}
