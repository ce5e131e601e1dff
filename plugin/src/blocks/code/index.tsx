import { InspectorControls } from '@wordpress/block-editor';
import { PanelBody, SelectControl } from '@wordpress/components';
import { addFilter } from '@wordpress/hooks';
import { __ } from '@wordpress/i18n';
import type { ComponentType, ReactElement } from 'react';
import { LANGUAGES, languageOf, withLanguage } from './languages.ts';

interface Props {
	name: string;
	attributes: { className?: string };
	setAttributes: (changes: { className?: string }) => void;
}

/**
 * Adds a language picker to the Code block. The language is stored as an ordinary class, so the
 * block stays valid without this plugin.
 */
function LanguagePicker({ attributes: { className }, setAttributes }: Props): ReactElement {
	const language = languageOf(className);
	// A language that was typed as a class, and is not in the list, stays a choice.
	const choices = { '': __('Plain text', 'chisel'), ...LANGUAGES };
	const labels = Object.hasOwn(choices, language) ? choices : { ...choices, [language]: language };

	return (
		<InspectorControls>
			<PanelBody title={__('Highlighting', 'chisel')}>
				<SelectControl
					__next40pxDefaultSize
					__nextHasNoMarginBottom
					label={__('Language', 'chisel')}
					help={__('The colours appear in previews and on the site.', 'chisel')}
					options={Object.entries(labels).map(([value, label]) => ({ value, label }))}
					value={language}
					onChange={(value) => setAttributes({ className: withLanguage(className, value) })}
				/>
			</PanelBody>
		</InspectorControls>
	);
}

addFilter(
	'editor.BlockEdit',
	'chisel/code-language',
	(BlockEdit: ComponentType<Props>) =>
		function WithLanguagePicker(props: Props): ReactElement {
			return (
				<>
					<BlockEdit {...props} />
					{props.name === 'core/code' && <LanguagePicker {...props} />}
				</>
			);
		},
);
