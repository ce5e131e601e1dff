import { InspectorControls, store as blockEditor, useBlockProps } from '@wordpress/block-editor';
import { registerBlockType, type BlockConfiguration } from '@wordpress/blocks';
import { PanelBody, SelectControl, TextControl } from '@wordpress/components';
import { useSelect } from '@wordpress/data';
import { __, sprintf } from '@wordpress/i18n';
import { listView } from '@wordpress/icons';
import type { ReactElement } from 'react';
import metadata from './block.json';
import { outline, type Heading, type Section } from './outline.ts';
import './style.scss';

type Attributes = { title: string; maxLevel: number };

interface Props {
	attributes: Attributes;
	setAttributes: (changes: Partial<Attributes>) => void;
}

const LEVELS = [2, 3, 4, 5, 6].map((level) => ({
	value: String(level),
	/* translators: %d: A heading's level, from 2 to 6. */
	label: sprintf(__('Heading %d', 'chisel'), level),
}));

function useHeadings(): Heading[] {
	// The headings are selected as JSON, so that a keystroke outside a heading causes no render.
	const json = useSelect((select) => {
		const { getBlocksByName, getBlockAttributes } = select(blockEditor);

		return JSON.stringify(
			getBlocksByName('core/heading').map((id: string) => getBlockAttributes(id)),
		);
	}, []);

	return (JSON.parse(json) as { level: number; content?: string }[]).map(
		({ level, content = '' }) => ({
			level,
			text: new DOMParser().parseFromString(content, 'text/html').body.textContent?.trim() ?? '',
		}),
	);
}

function List({ sections }: { sections: Section[] }): ReactElement {
	return (
		<ol>
			{sections.map(({ text, children }, index) => (
				<li key={index}>
					<a>{text}</a>
					{children.length > 0 && <List sections={children} />}
				</li>
			))}
		</ol>
	);
}

function Edit({ attributes: { title, maxLevel }, setAttributes }: Props): ReactElement {
	const sections = outline(useHeadings().filter(({ level, text }) => text && level <= maxLevel));
	const defaultTitle = __('Contents', 'chisel');

	return (
		<nav {...useBlockProps()}>
			<InspectorControls>
				<PanelBody title={__('Settings', 'chisel')}>
					<TextControl
						__next40pxDefaultSize
						__nextHasNoMarginBottom
						label={__('Title', 'chisel')}
						placeholder={defaultTitle}
						value={title}
						onChange={(value) => setAttributes({ title: value })}
					/>
					<SelectControl
						__next40pxDefaultSize
						__nextHasNoMarginBottom
						label={__('Include down to', 'chisel')}
						options={LEVELS}
						value={String(maxLevel)}
						onChange={(value) => setAttributes({ maxLevel: Number(value) })}
					/>
				</PanelBody>
			</InspectorControls>
			<p className="wp-block-chisel-table-of-contents__title">{title || defaultTitle}</p>
			{sections.length > 0 ? (
				<List sections={sections} />
			) : (
				<p>{__('Add headings, and they will be listed here.', 'chisel')}</p>
			)}
		</nav>
	);
}

// Nothing is saved, because WordPress builds the list from the post's headings at each render.
registerBlockType(metadata as BlockConfiguration<Attributes>, {
	icon: listView,
	edit: Edit,
	save: () => null,
});
