#!/usr/bin/env node
import module from 'node:module';

// Node 20, on which `chisel init` must work, has no such cache. Child processes find it by this variable.
const cache = 'enableCompileCache' in module && module.enableCompileCache().directory;

if (cache) {
	process.env.NODE_COMPILE_CACHE = cache;
}

await import(new URL('../dist/cli/main.js', import.meta.url).href);
