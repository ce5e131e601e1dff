import { expect, test } from 'vitest';
import { decodePath, encodePath } from './encoding.ts';
import { isReservedPath, withSlash } from './paths.ts';

test.each([
	['/plain-path/', '/plain-path/'],
	['/café/', '/caf%C3%A9/'],
	['/why? #1/', '/why%3F%20%231/'],
	['/100%/', '/100%25/'],
	["/c++,it's/", "/c++,it's/"],
])('%s is encoded as %s, and decoded again', (path, encoded) => {
	expect(encodePath(path)).toBe(encoded);
	expect(decodePath(encoded)).toBe(path);
});

test('half of a surrogate pair is encoded as a replacement character', () => {
	expect(encodePath('/a\ud83d/')).toBe('/a%EF%BF%BD/');
});

test('decoding composes accents, and leaves a stray percent sign alone', () => {
	expect(decodePath('/cafe%CC%81/')).toBe('/caf\u00e9/');
	expect(decodePath('/100%/')).toBe('/100%/');
});

test.each([
	['/preview/', true],
	['/_chisel/a.webp', true],
	['/api/health', true],
	['/feed.xml/', true],
	['/sitemap-2.xml', true],
	['/docs/index.html/', true],
	['/', false],
	['/blog/', false],
	['/search/', false],
	['/previews/', false],
	['/api/', false],
])('whether Chisel reserves %s: %s', (path, isReserved) => {
	expect(isReservedPath(path)).toBe(isReserved);
});

test('a typed path gets a trailing slash unless it names a file', () => {
	expect(['/a', '/a/', '/v1.2/a', '/a.pdf'].map(withSlash)).toEqual([
		'/a/',
		'/a/',
		'/v1.2/a/',
		'/a.pdf',
	]);
});
