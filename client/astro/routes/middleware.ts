// Lets `chisel-wp/content` know which page is being rendered, so that its answers keep to that page's language.
import type { MiddlewareHandler } from 'astro';
import { shared } from '../bridge.ts';

// An import would keep the bundle from running on a host that lacks Node's modules.
const { process: host } = globalThis as { process?: Partial<NodeJS.Process> };
const hooks = host?.getBuiltinModule?.('node:async_hooks');

shared.page ??= hooks && new hooks.AsyncLocalStorage();

export const onRequest: MiddlewareHandler = ({ url: { pathname } }, next) =>
	shared.page ? shared.page.run({ pathname }, next) : next();
