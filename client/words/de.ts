import type { Words } from './words.ts';

/** The site's own words in German. They are machine-translated, and no native speaker has checked them. */
export const de: Words = {
	skipToContent: 'Zum Inhalt springen',
	menu: 'Menü',
	mainMenu: 'Hauptmenü',
	footerMenu: 'Fußzeile',
	submenu: 'Untermenü {label}',
	language: 'Sprache',
	feed: 'Feed',
	goHome: 'Zur Startseite',

	blog: 'Blog',
	allPosts: 'Alle Beiträge',
	categories: 'Kategorien',
	allCategories: 'Alle Kategorien',
	tags: 'Schlagwörter',
	archive: 'Archiv',
	author: 'Autor',
	within: 'In {title}',
	featured: 'Hervorgehoben',
	pages: 'Seiten',
	page: 'Seite {number}',
	newer: 'Neuere',
	older: 'Ältere',
	nothingHere: 'Hier gibt es noch nichts',
	noPosts: 'Noch keine Beiträge',
	noPostsAdvice: 'Beiträge erscheinen hier, sobald sie in WordPress veröffentlicht sind.',
	noPostsOwner:
		'Ist dies Ihre Website, und haben Sie schon etwas veröffentlicht? Prüfen Sie die Verbindung:',

	untitled: 'Ohne Titel',
	protected: 'Dieser Inhalt ist geschützt',
	protectedAdvice: 'Er hat ein Passwort und wird deshalb hier nicht gezeigt.',
	relatedPosts: 'Ähnliche Beiträge',
	previousAndNext: 'Zurück und weiter',
	previous: 'Zurück',
	next: 'Weiter',
	enlarge: 'Vergrößern',
	playVideo: 'Video abspielen',
	note: 'Hinweis',
	tip: 'Tipp',
	warning: 'Warnung',
	danger: 'Gefahr',

	openForm: 'Formular öffnen',
	formNotSent:
		'Das Formular konnte nicht gesendet werden. Ihre Eingaben sind noch da: Bitte versuchen Sie es gleich noch einmal.',

	comments: { one: '{count} Kommentar', other: '{count} Kommentare' },
	commentPages: 'Kommentarseiten',
	anonymous: 'Anonym',
	leaveComment: 'Schreiben Sie einen Kommentar',
	reply: 'Antworten',
	replyTo: '{name} antworten',
	comment: 'Kommentar',
	name: 'Name',
	email: 'E-Mail (wird nicht veröffentlicht)',
	website: 'Website (freiwillig)',
	postComment: 'Kommentar senden',
	logInToComment: 'Zum Kommentieren anmelden',
	commentsClosed: 'Die Kommentare sind geschlossen.',
	commentPosted: 'Danke. Ihr Kommentar erscheint in Kürze hier.',
	commentHeld: 'Danke. Ihr Kommentar erscheint, sobald er freigegeben ist.',
	commentDuplicate: 'Diesen Kommentar haben Sie schon gesendet.',
	commentFlood:
		'Sie kommentieren zu schnell. Gehen Sie zurück zu Ihrem Text und senden Sie ihn in einer Minute erneut.',
	commentInvalid:
		'Ihr Kommentar wurde nicht gesendet: Ein Feld ist leer, falsch oder zu lang. Gehen Sie zurück, um es zu korrigieren.',
	commentRefused:
		'Ihr Kommentar wurde nicht angenommen. Gehen Sie zurück, um Ihren Text zu sichern.',

	search: 'Suche',
	searchSite: 'Diese Website durchsuchen',
	searchResults: {
		one: '{count} Ergebnis für „{query}“',
		other: '{count} Ergebnisse für „{query}“',
	},
	searchNothing: 'Nichts gefunden für „{query}“. Versuchen Sie weniger oder andere Wörter.',
	searchMore: 'Weitere Ergebnisse',
	searchNeedsScript: 'Die Suche braucht JavaScript.',
	searchUnavailable: 'Die Suche ist gerade nicht verfügbar. Laden Sie die Seite neu.',

	error404: 'Fehler 404',
	notFound: 'Seite nicht gefunden',
	notFoundAdvice: 'Vielleicht wurde sie verschoben, oder die Adresse enthält einen Fehler.',

	preview: 'Vorschau',
	previewOf: 'Vorschau: {title}',
	previewBanner: 'Besucher sehen diese Fassung nicht.',
	noPreview: 'Vorschau nicht verfügbar',
	previewInvalid: 'Dieser Vorschaulink funktioniert nicht',
	previewInvalidAdvice:
		'Er ist vielleicht unvollständig oder wurde zurückgezogen. Bitten Sie den Absender um einen neuen.',
	previewExpired: 'Dieser Vorschaulink ist abgelaufen',
	previewExpiredAdvice:
		'Klicken Sie in WordPress erneut auf Vorschau, oder bitten Sie den Absender um einen neuen.',
	previewUnavailable: 'Die Vorschau konnte nicht geladen werden',
	previewUnavailableAdvice:
		'WordPress hat nicht geantwortet. Ihre Arbeit ist sicher: Versuchen Sie es gleich noch einmal.',

	latest: 'Neu',
	nothingPublished: 'Es wurde noch nichts veröffentlicht.',
	videos: 'Videos',
	allVideos: 'Alle Videos',
	noVideos: 'Es gibt noch keine Videos.',
	mostViewed: 'Meistgesehen',
	views: { one: '{views} Aufruf', other: '{views} Aufrufe' },
	podcast: 'Podcast',
	allEpisodes: 'Alle Folgen',
	noEpisodes: 'Es gibt noch keine Folgen.',
	minutes: '{count} Min.',
};
