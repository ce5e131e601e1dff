/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/// <reference lib="dom.asynciterable" />

/** Contact Form 7's reply to a submission. */
interface Feedback {
	status: string;
	message: string;
	invalid_fields?: { field: string; message: string; error_id: string }[];
}

/** Sends Contact Form 7's forms. The function runs in a browser, so it can use nothing outside itself. */
function sendForms(): void {
	const CLASSES: Record<string, string> = {
		mail_sent: 'sent',
		mail_failed: 'failed',
		validation_failed: 'invalid',
		acceptance_missing: 'unaccepted',
	};

	function setStatus(form: HTMLFormElement, status: string, message: string): void {
		const name = CLASSES[status] ?? status.replace(/[^a-z]+/g, '-');
		const outputs = form
			.closest('.wpcf7')
			?.querySelectorAll('.wpcf7-response-output, [role=status]');

		form.classList.replace(form.dataset.status ?? 'init', name);
		form.dataset.status = name;
		form.ariaBusy = String(status === 'submitting');
		outputs?.forEach((output) => (output.textContent = message));
	}

	function showErrors(form: HTMLFormElement, errors: Feedback['invalid_fields'] = []): void {
		for (const wrap of form.querySelectorAll<HTMLElement>('.wpcf7-form-control-wrap')) {
			const error = errors.find(({ field }) => field === wrap.dataset.name?.replaceAll('.', '_'));

			wrap.querySelector('.wpcf7-not-valid-tip')?.remove();

			for (const control of wrap.querySelectorAll('input, select, textarea')) {
				control.ariaInvalid = String(Boolean(error));
				control.setAttribute('aria-describedby', error?.error_id ?? '');
			}

			if (error) {
				const tip = { id: error.error_id, className: 'wpcf7-not-valid-tip', ariaHidden: 'true' };

				wrap.append(
					Object.assign(document.createElement('span'), tip, { textContent: error.message }),
				);
			}
		}

		form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
	}

	async function post(form: HTMLFormElement, body: FormData): Promise<Feedback> {
		const hasFile = [...body.values()].some((value) => value instanceof File && value.size > 0);
		const signal = AbortSignal.timeout(hasFile ? 300_000 : 30_000);
		const reply = await fetch(form.dataset.chiselEndpoint ?? '', { method: 'POST', body, signal });

		if (!reply.ok) {
			throw new Error(`WordPress answered ${reply.status}.`);
		}

		return (await reply.json()) as Feedback;
	}

	async function send(form: HTMLFormElement, link: HTMLElement, body: FormData): Promise<void> {
		setStatus(form, 'submitting', '');

		try {
			const feedback = await post(form, body);
			const name = `wpcf7${CLASSES[feedback.status] === 'invalid' ? 'invalid' : feedback.status.replace('_', '')}`;

			link.hidden = true;
			setStatus(form, feedback.status, feedback.message);
			showErrors(form, feedback.invalid_fields);
			form.dispatchEvent(
				new CustomEvent(name, { bubbles: true, detail: { apiResponse: feedback } }),
			);

			if (feedback.status === 'mail_sent') {
				HTMLFormElement.prototype.reset.call(form);
			}
		} catch (error) {
			console.error(error);
			link.hidden = false;
			setStatus(form, 'mail_failed', form.dataset.notSent ?? '');
		}
	}

	for (const form of document.querySelectorAll<HTMLFormElement>('.chisel-form[hidden]')) {
		const link = form.nextElementSibling as HTMLElement;

		form.hidden = false;
		link.hidden = true;

		form.addEventListener('submit', (event) => {
			event.preventDefault();

			if (form.ariaBusy !== 'true') {
				void send(form, link, new FormData(form, event.submitter));
			}
		});

		form.addEventListener('change', ({ target }) => {
			const group = (target as Element).closest('.wpcf7-exclusive-checkbox');

			group?.querySelectorAll('input').forEach((box) => (box.checked &&= box === target));
		});
	}
}

/** The script of a page that has such a form. */
export const FORM_SCRIPT = `(${sendForms.toString().replace(/\n\s*/g, '\n')})()`;
