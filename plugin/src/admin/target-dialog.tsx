import { Modal, SelectControl } from '@wordpress/components';
import { useState } from '@wordpress/element';
import { __ } from '@wordpress/i18n';
import type { ReactElement } from 'react';
import { api, type Kind, type Target } from './api.ts';
import { useStored } from './context.ts';
import { Action, DialogActions, Fault, Field, Form } from './controls.tsx';
import { IntervalField, isHosted } from './interval.tsx';
import { kinds } from './kinds.ts';
import { useRequest } from './use-request.ts';

/** Adds a target, or edits the one given. */
export function TargetDialog(props: { target?: Target; onClose: () => void }): ReactElement {
	const { target, onClose } = props;
	const { settings, reloadTargets } = useStored();
	const request = useRequest();

	const blank = (kind: Kind): Record<string, string> =>
		kind === 'chisel' && settings.site_url ? { url: `${settings.site_url}/api/rebuild` } : {};

	const [kind, setKind] = useState(target?.kind ?? 'chisel');
	const [name, setName] = useState(target?.name ?? '');
	const [values, setValues] = useState(target?.fields ?? blank(kind));
	const [minutes, setMinutes] = useState(target ? target.interval : 0);

	function choose(chosen: Kind): void {
		kinds[kind].fields.forEach((field) => request.clear(field.name));
		setKind(chosen);
		setValues(blank(chosen));
	}

	async function save(): Promise<void> {
		const interval = isHosted(kind) ? minutes : 0;

		await api.saveTarget({ ...values, kind, name, interval }, target?.id);
		await reloadTargets();
		onClose();
	}

	return (
		<Modal
			title={target ? __('Edit target', 'chisel') : __('Add target', 'chisel')}
			size="medium"
			className="chisel-dialog"
			focusOnMount="firstContentElement"
			shouldCloseOnClickOutside={false}
			onRequestClose={onClose}
		>
			<Form request={request} onSubmit={() => request.run(save)}>
				{!target && (
					<SelectControl
						__next40pxDefaultSize
						__nextHasNoMarginBottom
						label={__('Kind', 'chisel')}
						help={kinds[kind].help}
						value={kind}
						options={Object.entries(kinds).map(([value, { label }]) => ({ value, label }))}
						onChange={(chosen) => choose(chosen as Kind)}
					/>
				)}
				{kinds[kind].fields.map(({ name: field, ...words }) => (
					<Field
						key={`${kind}.${field}`}
						{...words}
						{...(target &&
							words.isSecret && { help: __('Leave it empty to keep the stored one.', 'chisel') })}
						value={values[field] ?? ''}
						fault={request.faults[field]}
						onChange={(value) => {
							setValues({ ...values, [field]: value });
							request.clear(field);
						}}
					/>
				))}
				{isHosted(kind) && <IntervalField kind={kind} value={minutes} onChange={setMinutes} />}
				<Field label={__('Name (optional)', 'chisel')} value={name} onChange={setName} />
				<Fault>{request.error || request.faults.kind || request.faults.interval}</Fault>
				<DialogActions onCancel={onClose}>
					<Action request={request} variant="primary">
						{__('Save target', 'chisel')}
					</Action>
				</DialogActions>
			</Form>
		</Modal>
	);
}
