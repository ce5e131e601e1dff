import { ToggleControl } from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';

/** The name under which `Results\StaysInWordPress` reads the switch, from either editor. */
export const STAYS_FIELD = 'chisel_stays_in_wordpress';

interface Props {
	checked: boolean;
	onChange: (checked: boolean) => void;
}

/** Lets an editor keep the item in WordPress. The choice is saved with the item. */
export function StaysSwitch(props: Props): ReactElement {
	return (
		<ToggleControl
			{...props}
			__nextHasNoMarginBottom
			label={__('Stay in WordPress', 'chisel')}
			help={__(
				'For a page that needs WordPress to work, such as a checkout or a form. Once you save, its visitors are redirected to WordPress.',
				'chisel',
			)}
		/>
	);
}
