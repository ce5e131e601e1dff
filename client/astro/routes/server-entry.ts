// The entry of the bundle that `chisel serve` renders from.
import { createApp } from 'astro/app/entrypoint';

export const app: ReturnType<typeof createApp> = createApp({ streaming: false });
