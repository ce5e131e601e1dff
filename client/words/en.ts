/** The site's own words in English. They stand in for any word that a language lacks. */
export const en = {
	// The frame of every page
	skipToContent: 'Skip to content',
	menu: 'Menu',
	mainMenu: 'Main',
	footerMenu: 'Footer',
	submenu: '{label} submenu',
	language: 'Language',
	feed: 'Feed',
	goHome: 'Go to the home page',

	// Listings
	blog: 'Blog',
	allPosts: 'All posts',
	categories: 'Categories',
	allCategories: 'All categories',
	tags: 'Tags',
	archive: 'Archive',
	author: 'Author',
	within: 'Within {title}',
	featured: 'Featured',
	pages: 'Pages',
	page: 'Page {number}',
	newer: 'Newer',
	older: 'Older',
	nothingHere: 'Nothing here yet',
	noPosts: 'No posts yet',
	noPostsAdvice: 'Posts appear here as soon as they are published in WordPress.',
	noPostsOwner: 'Is this your site, and have you published some? Check the connection:',

	// Items
	untitled: 'Untitled',
	protected: 'This content is protected',
	protectedAdvice: 'It has a password, so it is not shown on this site.',
	relatedPosts: 'Related posts',
	previousAndNext: 'Previous and next',
	previous: 'Previous',
	next: 'Next',
	enlarge: 'Enlarge',
	playVideo: 'Play video',
	note: 'Note',
	tip: 'Tip',
	warning: 'Warning',
	danger: 'Danger',

	// Forms
	openForm: 'Open the form',
	formNotSent:
		'The form could not be sent. What you typed is still here: please try again in a moment.',

	// Comments
	comments: { one: '{count} comment', other: '{count} comments' },
	commentPages: 'Pages of comments',
	anonymous: 'Anonymous',
	leaveComment: 'Leave a comment',
	reply: 'Reply',
	replyTo: 'Reply to {name}',
	comment: 'Comment',
	name: 'Name',
	email: 'Email (not published)',
	website: 'Website (optional)',
	postComment: 'Post comment',
	logInToComment: 'Log in to comment',
	commentsClosed: 'Comments are closed.',
	commentPosted: 'Thank you. Your comment will appear here shortly.',
	commentHeld: 'Thank you. Your comment will appear once it has been approved.',
	commentDuplicate: 'You have already sent that comment.',
	commentFlood:
		'You are commenting too quickly. Go back to your text, and send it again in a minute.',
	commentInvalid:
		'Your comment was not posted: a field is empty, wrong or too long. Go back to correct it.',
	commentRefused: 'Your comment was not accepted. Go back to get your text.',

	// Search
	search: 'Search',
	searchSite: 'Search this site',
	searchResults: { one: '{count} result for “{query}”', other: '{count} results for “{query}”' },
	searchNothing: 'Nothing found for “{query}”. Try fewer or other words.',
	searchMore: 'More results',
	searchNeedsScript: 'Search needs JavaScript.',
	searchUnavailable: 'Search is not available right now. Reload the page to try again.',

	// The 404 page
	error404: 'Error 404',
	notFound: 'Page not found',
	notFoundAdvice: 'It may have moved, or the address may have a mistake in it.',

	// Previews
	preview: 'Preview',
	previewOf: 'Preview: {title}',
	previewBanner: 'Visitors do not see this version.',
	noPreview: 'Preview not available',
	previewInvalid: 'This preview link does not work',
	previewInvalidAdvice:
		'It may be incomplete, or it may have been withdrawn. Ask its sender for a new one.',
	previewExpired: 'This preview link has expired',
	previewExpiredAdvice: 'Press Preview in WordPress again, or ask its sender for a new one.',
	previewUnavailable: 'The preview could not be loaded',
	previewUnavailableAdvice: 'WordPress did not answer. Your work is safe: try again in a moment.',

	// Sources
	latest: 'Latest',
	nothingPublished: 'Nothing has been published yet.',
	videos: 'Videos',
	allVideos: 'All videos',
	noVideos: 'There are no videos yet.',
	mostViewed: 'Most viewed',
	views: { one: '{views} view', other: '{views} views' },
	podcast: 'Podcast',
	allEpisodes: 'All episodes',
	noEpisodes: 'There are no episodes yet.',
	minutes: '{count} min',
};
