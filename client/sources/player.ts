// Writes the player at the top of an item's page. None needs a script, or asks any service before a click.

import { escapeUTF8 as escape } from 'entities';
import type { Picture } from '../prepare/content.ts';
import type { StoredItem } from './stored-item.ts';

/** The rules that the players need. */
export const PLAYER_CSS =
	'.chisel-player{margin-block:0 2rem}' +
	'.chisel-player :is(iframe,video){display:block;width:100%;height:auto;aspect-ratio:16/9;border:0;border-radius:var(--radius,0);background:#000}' +
	'.chisel-player--audio{display:flex;flex-wrap:wrap;align-items:center;gap:1.25rem}' +
	'.chisel-player--audio img{width:8rem;height:8rem;border-radius:var(--radius,0);object-fit:cover}' +
	'.chisel-player--audio audio{flex:1 1 16rem;min-width:0}';

const POSTER_CSS =
	'a,img{position:absolute;inset:0;width:100%;height:100%;object-fit:cover}' +
	'a{display:grid;place-items:center;background:#000;outline:0}' +
	'svg{position:relative;width:4.5rem;border-radius:50%;background:#000b;fill:#fff}' +
	'a:is(:hover,:focus-visible) svg{background:#c00;outline:3px solid #fff}';

/** Writes an item's player, or its picture if there is nothing to play. */
export function playerOf({ title, embed, enclosure }: StoredItem, picture: Picture | null): string {
	const image = picture ? imageOf(picture, embed ? '100vw' : enclosure ? '8rem' : '42rem') : '';

	if (embed) {
		return `<figure class="chisel-player">${frameOf(embed, title, image)}</figure>`;
	}

	if (!enclosure) {
		return image && `<figure class="chisel-player">${image}</figure>`;
	}

	const attributes = `controls preload="none" aria-label="${escape(title)}" src="${escape(enclosure.url)}"`;
	const poster = picture ? ` poster="${escape(picture.src)}"` : '';

	return enclosure.type?.startsWith('video/')
		? `<figure class="chisel-player"><video ${attributes}${poster}></video></figure>`
		: `<figure class="chisel-player chisel-player--audio">${image}<audio ${attributes}></audio></figure>`;
}

/** The frame starts with a page of its own, which is only a link to the service's player. */
function frameOf(embed: string, title: string, image: string): string {
	const { origin } = new URL(embed);
	const allowed = ['autoplay', 'encrypted-media', 'fullscreen', 'picture-in-picture'].map(
		(name) => `${name} ${origin}`,
	);
	const poster =
		`<!doctype html><style>${POSTER_CSS}</style><a href="${escape(embed)}" aria-label="${escape(`▶ ${title}`)}">` +
		`${image}<svg viewBox="0 0 24 24"><path d="m9.5 7.5 7 4.5-7 4.5z"/></svg></a>`;

	return `<iframe title="${escape(title)}" allow="${escape(allowed.join('; '))}" srcdoc="${escape(poster)}"></iframe>`;
}

function imageOf({ src, srcset, width, height }: Picture, sizes: string): string {
	const choices = srcset ? ` srcset="${escape(srcset)}" sizes="${sizes}"` : '';

	return `<img src="${escape(src)}"${choices} width="${width}" height="${height}" alt="">`;
}
