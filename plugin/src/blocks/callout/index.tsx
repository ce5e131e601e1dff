import {
	InspectorControls,
	RichText,
	useBlockProps,
	useInnerBlocksProps,
} from '@wordpress/block-editor';
import { registerBlockType, type BlockConfiguration } from '@wordpress/blocks';
import { PanelBody, RadioControl } from '@wordpress/components';
import { __ } from '@wordpress/i18n';
import { info } from '@wordpress/icons';
import type { ReactElement } from 'react';
import metadata from './block.json';
import './style.scss';

type Attributes = { tone: string; title: string };

interface Props {
	attributes: Attributes;
	setAttributes: (changes: Partial<Attributes>) => void;
}

const TITLE_CLASS = 'wp-block-chisel-callout__title';
const BODY_CLASS = 'wp-block-chisel-callout__body';

const TONES = [
	{ value: 'note', label: __('Note', 'chisel') },
	{ value: 'tip', label: __('Tip', 'chisel') },
	{ value: 'warning', label: __('Warning', 'chisel') },
	{ value: 'danger', label: __('Danger', 'chisel') },
];

function Edit({ attributes: { tone, title }, setAttributes }: Props): ReactElement {
	const blockProps = useBlockProps({ className: `is-tone-${tone}` });
	const bodyProps = useInnerBlocksProps(
		{ className: BODY_CLASS },
		{ template: [['core/paragraph']], templateInsertUpdatesSelection: true },
	);

	return (
		<div {...blockProps}>
			<InspectorControls>
				<PanelBody title={__('Settings', 'chisel')}>
					<RadioControl
						label={__('Tone', 'chisel')}
						options={TONES}
						selected={tone}
						onChange={(value) => setAttributes({ tone: value })}
					/>
				</PanelBody>
			</InspectorControls>
			<RichText
				identifier="title"
				tagName="p"
				className={TITLE_CLASS}
				aria-label={__('Callout title', 'chisel')}
				placeholder={__('Add a title (optional)', 'chisel')}
				value={title}
				onChange={(value: string) => setAttributes({ title: value })}
				disableLineBreaks
			/>
			<div {...bodyProps} />
		</div>
	);
}

function save({ attributes: { tone, title } }: Pick<Props, 'attributes'>): ReactElement {
	return (
		<div {...useBlockProps.save({ className: `is-tone-${tone}`, role: 'note' })}>
			{title && <RichText.Content tagName="p" className={TITLE_CLASS} value={title} />}
			<div {...useInnerBlocksProps.save({ className: BODY_CLASS })} />
		</div>
	);
}

registerBlockType(metadata as BlockConfiguration<Attributes>, {
	icon: info,
	edit: Edit,
	save,
	example: {
		attributes: { tone: 'tip', title: __('Good to know', 'chisel') },
		innerBlocks: [
			{
				name: 'core/paragraph',
				attributes: { content: __('Readers notice a callout, even when they skim.', 'chisel') },
			},
		],
	} as object,
});
