import { join } from 'node:path';
import { root } from '../../tools/paths.ts';

/** The folder of the example site, for `createSite({ fixture })`. */
export const AGENCY = join(root, 'examples/agency');

/** The code of a must-use plugin that loads the example's own. */
export const AGENCY_PLUGIN = `require '${AGENCY}/wordpress/agency.php';`;
