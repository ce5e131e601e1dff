// The entry point for content from outside WordPress: the three sources, and the types for another.

export { instagram, type InstagramOptions } from './sources/instagram.ts';
export { podcast, type PodcastOptions } from './sources/podcast.ts';
export { type Source, type SourceContext, SourceError, type SourceItem } from './sources/source.ts';
export { youtube, type YouTubeOptions } from './sources/youtube.ts';
