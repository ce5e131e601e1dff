/**
 * The extensions of the files that may be copied to the site. A web server runs no such file, and
 * none is a page.
 */
const EXTENSIONS = new Set(
	`jpg jpeg jpe png apng gif webp avif svg ico bmp tif tiff heic heif jxl psd ai eps xcf
	mp4 m4v mov qt webm ogv mkv avi wmv flv mpg mpeg mpe 3gp 3g2 vtt srt
	mp3 m4a m4b aac ogg oga opus wav flac wma mid midi mka aif aiff
	pdf txt md csv tsv rtf ics vcf json xml gpx kml kmz geojson epub mobi xps
	doc docx docm dot dotx xls xlsx xlsm xlsb xltx ppt pptx pptm pps ppsx potx
	odt ods odp odg key numbers pages stl glb gltf dwg dxf
	zip gz tgz bz2 xz tar 7z rar dmg apk exe msi swf
	woff woff2 ttf otf eot css js`.split(/\s+/),
);

/** The first bytes, read as Latin-1, of each file type that can be recognised by its start. */
const SIGNATURES = Object.entries({
	jpg: /^\xff\xd8\xff/,
	png: /^\x89PNG/,
	gif: /^GIF8/,
	webp: /^RIFF.{4}WEBP/s,
	avif: /^.{4}ftyp.{0,32}avi[fs]/s,
	pdf: /^.{0,1024}%PDF-/s,
	svg: /^(?:\xef\xbb\xbf)?\s*(?:<[?!](?!.*<html\b).*?>\s*)?<svg[\s>:]/s,
});

const PAGE_START = /^(?:\xef\xbb\xbf)?\s*(?:<\?php|<(?:!doctype html|html|head|body|script|br)\b)/i;

/** Tells whether a path ends like a file that may be copied. */
export function isFileName(path: string): boolean {
	return EXTENSIONS.has(extensionOf(path));
}

/** Tells whether a URL is a font's. */
export function isFont(url: string): boolean {
	return /\.(?:woff2?|ttf|otf)(?:\?|$)/i.test(url);
}

/**
 * Gives the extension to serve a download under, or `null` if the download is not what its URL
 * promised. Hosts often answer 200 with a login page or an error.
 */
export function typeOf(path: string, contentType: string, start: string): string | null {
	const named = extensionOf(path).replace(/^jpeg?$/, 'jpg');
	const isTellable = SIGNATURES.some(([extension]) => extension === named);

	if (PAGE_START.test(start)) {
		return null;
	}

	// A stylesheet that a script makes has no extension of its own.
	if (!EXTENSIONS.has(named) && contentType.startsWith('text/css')) {
		return 'css';
	}

	if (isTellable || !EXTENSIONS.has(named)) {
		return SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? null;
	}

	return /html|php/i.test(contentType) ? null : named;
}

function extensionOf(path: string): string {
	return /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
}
