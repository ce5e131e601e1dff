import { type ReactElement, type ReactNode, useState } from 'react';

interface Props {
	summaryHtml: string;
	startsOpen: boolean;
	children?: ReactNode;
}

/** Shows and hides a block's inner blocks. */
export default function Disclosure({ summaryHtml, startsOpen, children }: Props): ReactElement {
	const [isOpen, setOpen] = useState(startsOpen);

	return (
		<div className="border-ink/15 rounded-lg border bg-white px-5 py-3">
			<button
				type="button"
				className="flex w-full cursor-pointer justify-between border-0 bg-transparent p-0 text-start text-lg font-semibold"
				aria-expanded={isOpen}
				onClick={() => setOpen(!isOpen)}
			>
				<span dangerouslySetInnerHTML={{ __html: summaryHtml }} />
				<span aria-hidden="true">{isOpen ? '−' : '+'}</span>
			</button>
			<div hidden={!isOpen}>{children}</div>
		</div>
	);
}
