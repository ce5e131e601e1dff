import { escapeUTF8 } from 'entities';

/** The first line of an XML document. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/**
 * Matches the characters that XML 1.0 cannot hold. One such character makes a whole feed
 * unreadable.
 */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Takes the characters that XML cannot hold out of a text. */
export function withoutForbidden(text: string): string {
	return text.replace(FORBIDDEN, '');
}

/** Writes an XML element that holds only text. */
export function element(name: string, text: string): string {
	return `<${name}>${escapeUTF8(withoutForbidden(text))}</${name}>`;
}
