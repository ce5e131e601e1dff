import { expect, test } from 'vitest';
import { pot } from './pot.ts';

const HEADER = `<?php
/**
 * Plugin Name: Chisel
 * Text Domain: chisel
 */`;

const PHP = `<?php
// translators: %s: a name.
throw new Error( array( 'key' => sprintf( esc_html__( 'It\\'s %s', 'chisel' ), $name ) ) );
echo __( 'Shared', 'chisel' ), __( 'Not ours', 'default' );
echo match ( $kind ) { default => _nx( '%d post', '%d posts', $count, 'noun', 'chisel' ) };`;

const SCRIPT = `a((0,i.__)("Shared","chisel"),/* translators: %d: a level. */
(0,i.sprintf)((0,i._x)("Heading %d","label","chisel"),2))`;

const BLOCK = JSON.stringify({ title: 'Callout', description: 'A "note".', keywords: ['tip'] });

test('the template holds the text of PHP, built scripts and blocks, with context and comments', async () => {
	const files = {
		'chisel.php': HEADER,
		'includes/A.php': PHP,
		'build/a.js': SCRIPT,
		'build/b/block.json': BLOCK,
	};

	const template = await pot(
		new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
	);
	const entry = (text: string) =>
		template.split('\n\n').find((each) => each.includes(`msgid "${text}"`));

	expect(entry("It's %s")).toContain('#. translators: %s: a name.');
	expect(entry('Shared')).toContain('#: includes/A.php:4');
	expect(entry('Shared')).toContain('#: build/a.js:1');
	expect(entry('Shared')).not.toContain('translators');
	expect(entry('Not ours')).toBeUndefined();
	expect(entry('%d post')).toMatch(/msgctxt "noun"[^]*msgid_plural "%d posts"/);
	expect(entry('Heading %d')).toMatch(/#\. translators: %d: a level\.[^]*msgctxt "label"/);
	expect(entry('Callout')).toContain('#: build/b/block.json\nmsgctxt "block title"');
	expect(entry('A \\"note\\".')).toContain('msgctxt "block description"');
	expect(entry('tip')).toContain('msgctxt "block keyword"');
});
