import { Button, Card, CardBody, CardHeader, Modal, TextControl } from '@wordpress/components';
import { useEffect, useRef } from '@wordpress/element';
import { __, sprintf } from '@wordpress/i18n';
import type { ReactElement, ReactNode } from 'react';
import type { Request } from './use-request.ts';

export function Section(props: {
	title: string;
	action?: ReactNode;
	children: ReactNode;
}): ReactElement {
	return (
		<Card as="section" aria-label={props.title}>
			<CardHeader>
				<h2>{props.title}</h2>
				{props.action}
			</CardHeader>
			<CardBody className="chisel-stack">{props.children}</CardBody>
		</Card>
	);
}

/** Shows an error. Screen readers read it out as it appears. */
export function Fault({ children }: { children?: string }): ReactElement | null {
	return children ? (
		<span className="chisel-fault" role="alert">
			{children}
		</span>
	) : null;
}

/**
 * Shows a success message. The element stays in the page even when empty, or screen readers would
 * miss new text.
 */
export function Success({ children }: { children: string | false }): ReactElement {
	return (
		<span className="chisel-success" role="status">
			{children}
		</span>
	);
}

export function lockedBy(constant: string): string {
	return sprintf(
		/* translators: %s: the name of a constant. */
		__('Set by %s in wp-config.php or the server’s environment.', 'chisel'),
		constant,
	);
}

interface FieldProps {
	label: string;
	value: string;
	onChange: (value: string) => void;
	help?: string;
	fault?: string;
	/** The name of the constant that sets this field, if one does. */
	locked?: string;
	placeholder?: string;
	isSecret?: boolean;
	inputMode?: 'url' | 'numeric';
}

/**
 * Shows a text field. An error, or a note that a constant sets the field, replaces its help text.
 */
export function Field({ fault, locked, help, isSecret, ...props }: FieldProps): ReactElement {
	return (
		<TextControl
			{...props}
			__next40pxDefaultSize
			__nextHasNoMarginBottom
			// The type is not "url", because the browser would refuse an address with no scheme, which
			// Chisel accepts.
			type={isSecret ? 'password' : 'text'}
			autoComplete={isSecret ? 'new-password' : 'off'}
			spellCheck={false}
			readOnly={Boolean(locked)}
			aria-invalid={Boolean(fault)}
			help={fault ? <Fault>{fault}</Fault> : locked ? lockedBy(locked) : help}
		/>
	);
}

/** A form that brings its first error into view, and moves the focus to the first wrong field. */
export function Form(props: {
	request: Request;
	onSubmit: () => void;
	children: ReactNode;
}): ReactElement {
	const form = useRef<HTMLFormElement>(null);
	const { isBusy } = props.request;

	useEffect(() => {
		form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
		form.current?.querySelector('.chisel-fault')?.scrollIntoView({ block: 'center' });
	}, [isBusy]);

	return (
		<form
			ref={form}
			className="chisel-stack"
			onSubmit={(event) => {
				event.preventDefault();
				props.onSubmit();
			}}
		>
			{props.children}
		</form>
	);
}

/**
 * Shows a button that is busy while its request runs. It is never disabled, because a disabled
 * button loses the focus.
 */
export function Action(props: {
	request: Request;
	onClick?: () => void;
	variant?: 'primary' | 'secondary' | 'tertiary';
	isDestructive?: boolean;
	/** A fuller label for screen readers, for a button whose text makes sense only within its row. */
	label?: string;
	children: string;
}): ReactElement {
	return (
		<Button
			__next40pxDefaultSize
			type={props.onClick ? 'button' : 'submit'}
			variant={props.variant ?? 'secondary'}
			isDestructive={props.isDestructive}
			isBusy={props.request.isBusy}
			aria-label={props.label}
			onClick={props.onClick}
		>
			{props.children}
		</Button>
	);
}

/** Shows the row of buttons that ends a dialog. */
export function DialogActions(props: { onCancel: () => void; children: ReactNode }): ReactElement {
	return (
		<div className="chisel-row is-end">
			<Button __next40pxDefaultSize variant="tertiary" onClick={props.onCancel}>
				{__('Cancel', 'chisel')}
			</Button>
			{props.children}
		</div>
	);
}

/** Asks the user to confirm an action that cannot be undone. */
export function Confirm(props: {
	title: string;
	verb: string;
	request: Request;
	onConfirm: () => void;
	onCancel: () => void;
	children: string;
}): ReactElement {
	return (
		<Modal
			title={props.title}
			size="medium"
			className="chisel-dialog"
			onRequestClose={props.onCancel}
		>
			<div className="chisel-stack">
				<p>{props.children}</p>
				<Fault>{props.request.error || Object.values(props.request.faults).join(' ')}</Fault>
				<DialogActions onCancel={props.onCancel}>
					<Action request={props.request} variant="primary" isDestructive onClick={props.onConfirm}>
						{props.verb}
					</Action>
				</DialogActions>
			</div>
		</Modal>
	);
}
