import { CheckboxControl, SearchControl, ToggleControl } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import type { Choice } from './api.ts';
import { Fault } from './controls.tsx';

const SEARCH_FROM = 15;

interface Props {
	/** The label of the switch for "all". */
	allLabel: string;
	legend: string;
	help: string;
	choices: Choice[];
	/** `null` means all, including choices that are added later. */
	value: string[] | null;
	onChange: (value: string[] | null) => void;
	fault?: string;
}

export function Checklist({ choices, value, onChange, ...words }: Props): ReactElement {
	const [search, setSearch] = useState('');

	const found = choices
		.filter(({ name, label }) => `${name} ${label}`.toLowerCase().includes(search.toLowerCase()))
		.sort((a, b) => a.label.localeCompare(b.label));

	return (
		<>
			<ToggleControl
				__nextHasNoMarginBottom
				label={words.allLabel}
				help={words.help}
				checked={value === null}
				onChange={(isAll) => onChange(isAll ? null : choices.map(({ name }) => name))}
			/>
			{value && (
				<fieldset className="chisel-stack chisel-checklist" aria-label={words.legend}>
					{choices.length >= SEARCH_FROM && (
						<div className="chisel-row">
							<SearchControl
								__nextHasNoMarginBottom
								className="chisel-grow"
								value={search}
								onChange={setSearch}
							/>
							<CheckboxControl
								__nextHasNoMarginBottom
								label={__('Select all shown', 'chisel')}
								checked={found.every(({ name }) => value.includes(name))}
								onChange={(isOn) => onChange(toggle(value, found, isOn))}
							/>
						</div>
					)}
					<div className="chisel-choices">
						{found.map((choice) => (
							<CheckboxControl
								__nextHasNoMarginBottom
								key={choice.name}
								label={choice.label}
								checked={value.includes(choice.name)}
								onChange={(isOn) => onChange(toggle(value, [choice], isOn))}
							/>
						))}
						{!found.length && <p>{__('Nothing matches.', 'chisel')}</p>}
					</div>
					<Fault>{words.fault}</Fault>
				</fieldset>
			)}
		</>
	);
}

function toggle(names: string[], choices: Choice[], isOn: boolean): string[] {
	const toggled = choices.map(({ name }) => name);

	return [...names.filter((name) => !toggled.includes(name)), ...(isOn ? toggled : [])];
}
