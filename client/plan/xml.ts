import { escapeUTF8 } from 'entities';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** XML 1.0 has no way to write these, and one of them makes a whole feed unreadable. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** For text and for attribute values. */
export function escapeXml(text: string): string {
	return escapeUTF8(text.replace(FORBIDDEN, ''));
}

export function element(name: string, text: string): string {
	return `<${name}>${escapeXml(text)}</${name}>`;
}
