import { describe, expect, test } from 'vitest';
import { attributesOf, prepared, UPLOADS } from '../../tests/fixtures.ts';
import { parse, plainText } from '../dom.ts';

const htmlOf = async (content: string) => (await prepared(content)).html;
const textOf = async (content: string) => plainText(parse(await htmlOf(content)));
const settings = (values: object) => `data-settings='${JSON.stringify(values)}'`;

describe('for any plugin', () => {
	test('ARIA tabs show every panel under its label', async () => {
		const { html, stylesheets } = await prepared(`
			<ul role="tablist"><li><a role="tab" href="#a">One</a></li><li><button role="tab" id="t">Two</button></li></ul>
			<div role="tabpanel" id="a">First</div><div role="tabpanel" aria-labelledby="t" hidden>Second</div>`);

		expect(plainText(parse(html))).toBe('One First Two Second');
		expect(html).not.toMatch(/hidden|role=|<ul/);
		expect(stylesheets.join()).toContain('fallbacks');
	});

	test('an ARIA disclosure becomes details', async () => {
		const html = await htmlOf(
			'<h3 id="h"><button aria-expanded="false" aria-controls="p">Why?</button></h3><div id="p" hidden>So.</div>',
		);

		expect(html).toMatch(
			/^<details [^>]*><summary><h3 id="h"><span>Why\?<\/span><\/h3><\/summary><div/,
		);
		expect(html).not.toContain('hidden');
	});

	test.each([
		'<button aria-expanded="false" aria-controls="p">Open</button><div id="p" role="dialog">Ad</div>',
		'<div id="p"><button aria-expanded="false" aria-controls="p">Itself</button></div>',
		'<img src="https://a.example/small.jpg" data-src="https://a.example/large.jpg" loading="eager" decoding="async">',
	])('%s is left alone', async (content) => {
		expect(await htmlOf(content)).toBe(content);
	});

	test.each(['data-src', 'data-lazy-src', 'data-original'])(
		'a picture in %s is shown, once',
		async (name) => {
			const html = await htmlOf(`
			<img class="lazyload" src="data:image/gif;base64,R0" ${name}="${UPLOADS}/a.jpg" data-srcset="${UPLOADS}/a.jpg 9w" data-sizes="auto">
			<noscript><img src="${UPLOADS}/a.jpg"></noscript>`);

			expect(attributesOf(html, 'img')).toMatchObject([
				{ class: 'lazyloaded', src: `${UPLOADS}/a.jpg`, srcset: `${UPLOADS}/a.jpg 9w` },
			]);
		},
	);

	test('a lazy background is set, and an entrance animation is skipped', async () => {
		const html = await htmlOf(`<div data-aos="fade" data-bg="${UPLOADS}/a.jpg"></div>`);

		expect(html).toBe(`<div style="background-image:url(${UPLOADS}/a.jpg)"></div>`);
	});

	test('a carousel is a strip that scrolls, with no dead buttons', async () => {
		const html = await htmlOf(
			'<div class="swiper-wrapper"></div><div class="swiper-button-next"></div>',
		);

		expect(attributesOf(html, 'div')).toEqual([
			{ class: 'swiper-wrapper chisel-static-strip', tabindex: '0' },
		]);
	});
});

describe('Elementor', () => {
	test('opens the first item of an accordion', async () => {
		const item = `<div class="elementor-accordion-item">
			<div class="elementor-tab-title" role="button"><a tabindex="0">Q</a></div><div class="elementor-tab-content">A</div></div>`;
		const html = await htmlOf(`<div>${item}${item}</div>`);

		expect(attributesOf(html, 'details').map((details) => 'open' in details)).toEqual([
			true,
			false,
		]);
		expect(html).not.toMatch(/tabindex|role=/);
	});

	test.each([
		`<div class="elementor-tabs"><div class="elementor-tabs-wrapper">One</div><div class="elementor-tabs-content-wrapper">
			<div class="elementor-tab-mobile-title">One</div><div class="elementor-tab-content" hidden>First</div></div></div>`,
		`<div class="e-n-tabs"><div class="e-n-tabs-heading"><button class="e-n-tab-title">One</button></div>
			<div class="e-n-tabs-content"><div class="e-con">First</div></div></div>`,
	])('shows the panels of tabs under their labels', async (content) => {
		expect(await textOf(content)).toBe('One First');
		expect(await htmlOf(content)).toMatch(/chisel-static-panel|e-active/);
	});

	test.each([
		[
			'<span class="elementor-counter-number" data-to-value="12500.5" data-delimiter=",">0</span>',
			'>12,500.5<',
		],
		[
			`<div class="e-youtube-base" ${settings({ source: 'https://youtu.be/abcdefghijk', privacy: true })}></div>`,
			'youtube-nocookie.com/embed/abcdefghijk',
		],
		['<div class="elementor-progress-bar" data-max="70"></div>', 'width:70%'],
		['<div class="a elementor-invisible"></div>', 'class="a"'],
		['<div class="e-con e-parent" data-settings="{broken"></div>', 'e-lazyloaded'],
		[
			`<div class="elementor-widget-video" ${settings({ youtube_url: 'https://youtu.be/abcdefghijk', start: 5 })}><div class="elementor-video"></div></div>`,
			'src="https://www.youtube.com/embed/abcdefghijk?start=5"',
		],
		[
			`<div class="elementor-widget-video"><div class="elementor-custom-embed-image-overlay" data-elementor-lightbox='{"url":"https://video.example/1"}'></div></div>`,
			'href="https://video.example/1"',
		],
		[
			`<div class="e-con" ${settings({ background_slideshow_gallery: [{ url: `${UPLOADS}/a.jpg` }] })}></div>`,
			'background:url(',
		],
	])('turns %s into what its script would show', async (content, expected) => {
		expect(await htmlOf(content)).toContain(expected);
	});
});

describe('Kadence', () => {
	test('has its accordion as details, with the chosen pane open', async () => {
		const pane = (number: number) => `<div class="kt-accordion-pane kt-accordion-pane-${number}">
			<div class="kt-accordion-header-wrap"><button>Q</button></div><div class="kt-accordion-panel kt-accordion-panel-hidden">A</div></div>`;
		const html = await htmlOf(`<div data-start-open="1">${pane(1)}${pane(2)}</div>`);

		expect(attributesOf(html, 'details').map((details) => 'open' in details)).toEqual([
			false,
			true,
		]);
		expect(html).not.toMatch(/hidden|<button/);
	});

	test.each([
		[
			`<div class="kt-tabs-wrap"><ul class="kt-tabs-title-list"><li class="kt-title-item"><a data-tab="1">One</a></li></ul>
				<div class="kt-tabs-content-wrap"><div class="kt-inner-tab-1">First</div></div></div>`,
			'One First',
		],
		[
			'<div class="kb-count-up" data-end="1234.5" data-prefix="$" data-separator="." data-decimal="," data-decimal-spaces="2"><div class="kb-count-up-process"></div></div>',
			'$1.234,50',
		],
		[
			'<div class="kb-block-show-more-container">All<div class="wp-block-kadence-advancedbtn">More</div></div>',
			'All',
		],
	])('reads whole without a script: %s', async (content, expected) => {
		expect(await textOf(content)).toBe(expected);
	});

	test('draws a progress bar, and warns of a countdown', async () => {
		const { html, warnings } = await prepared(`
			<div class="kb-progress-bar-container"><span class="kt-progress-percent">70%</span><div class="kb-progress-bar"></div></div>
			<div class="kb-countdown-container"><div class="kb-countdown-timer"></div></div>`);

		expect(attributesOf(html, 'progress')).toMatchObject([{ value: '70' }]);
		expect(warnings).toEqual([expect.stringContaining('Countdown')]);
	});
});

test('the player of Seriously Simple Podcasting becomes the browser’s own', async () => {
	const html = await htmlOf(
		'<div class="castos-player"><button>Play</button><audio><source src="https://cdn.example/a.mp3"></audio></div>',
	);

	expect(attributesOf(html, 'audio')).toMatchObject([
		{ controls: '', src: 'https://cdn.example/a.mp3' },
	]);
	expect(html).not.toContain('button');
});
