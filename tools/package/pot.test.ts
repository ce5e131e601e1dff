import { po } from 'gettext-parser';
import { expect, test } from 'vitest';
import { pot } from './pot.ts';

const PHP = `<?php
// translators: %s: a name.
echo esc_html__( 'It\\'s %s', 'chisel' );
echo __( 'Shared', 'chisel' ), __( 'Not ours', 'default' );
echo \\_nx( '%d post', '%d posts', $count, 'noun', 'chisel' );`;

const SCRIPT = `a((0,i.__)("Shared","chisel"),(0,i.sprintf)(/* translators: %d: a level. */
(0,i._x)("Heading %d","label","chisel"),2))`;

test('the template holds the text of PHP and of built scripts, with context and comments', () => {
	const files = new Map([
		['includes/A.php', Buffer.from(PHP)],
		['build/a.js', Buffer.from(SCRIPT)],
	]);

	const { translations } = po.parse(pot(files));

	expect(Object.keys(translations[''])).toEqual(['', "It's %s", 'Shared']);
	expect(translations['']["It's %s"].comments.extracted).toBe('translators: %s: a name.');
	expect(translations[''].Shared.comments).toEqual({ reference: 'includes/A.php\nbuild/a.js' });
	expect(translations.noun['%d post'].msgid_plural).toBe('%d posts');
	expect(translations.label['Heading %d'].comments.extracted).toBe('translators: %d: a level.');
});
