// The entry of the bundle that `chisel serve` renders from.
import { createApp } from 'astro/app/entrypoint';

/** The Astro app with which `chisel serve` renders pages. */
export const app: ReturnType<typeof createApp> = createApp({ streaming: false });
