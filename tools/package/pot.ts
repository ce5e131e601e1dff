import { po, type GetTextTranslation } from 'gettext-parser';
import { VERSION } from '../../client/version.ts';
import {
	blockMessages,
	headerMessages,
	phpMessages,
	scriptMessages,
	type Message,
} from './messages.ts';

function messagesIn(file: string, source: string): Message[] {
	if (file === 'chisel.php') return [...headerMessages(source), ...phpMessages(source, file)];
	if (file.endsWith('.php')) return phpMessages(source, file);
	if (file.endsWith('.js')) return scriptMessages(source, file);

	return file.endsWith('/block.json') ? blockMessages(source) : [];
}

/** The translation template for the plugin's files, which are given by their paths within it. */
export function pot(files: Map<string, Buffer>): Buffer {
	const translations: Record<string, Record<string, GetTextTranslation>> = {};

	for (const [file, bytes] of files) {
		for (const { text, plural, context = '', comment } of messagesIn(file, String(bytes))) {
			const inContext = (translations[context] ??= {});
			const known = Object.hasOwn(inContext, text) ? inContext[text]?.comments : undefined;
			const references = new Set([...(known?.reference?.split('\n') ?? []), file]);

			inContext[text] = {
				msgctxt: context || undefined,
				msgid: text,
				msgid_plural: plural,
				msgstr: plural ? ['', ''] : [''],
				comments: { reference: [...references].join('\n'), extracted: known?.extracted ?? comment },
			};
		}
	}

	const headers = {
		'Project-Id-Version': `Chisel ${VERSION}`,
		'MIME-Version': '1.0',
		'Content-Type': 'text/plain; charset=UTF-8',
		'Content-Transfer-Encoding': '8bit',
		'X-Domain': 'chisel',
	};

	return po.compile({ charset: 'utf-8', headers, translations });
}
