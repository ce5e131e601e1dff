import { fork } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

interface Options {
	cwd: string;
	env?: NodeJS.ProcessEnv;
	signal?: AbortSignal | undefined;
	onMessage?: ((message: never) => void) | undefined;
}

/** Runs a script to its end. Gives whether it worked, and what it printed as errors. */
export async function runScript(
	script: URL,
	args: string[],
	{ onMessage, ...options }: Options,
): Promise<{ ok: boolean; printed: string }> {
	const child = fork(script, args, {
		...options,
		execArgv: [],
		stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
	});
	child.on('message', (message) => onMessage?.(message as never));

	const [printed] = await Promise.all([
		child.stderr ? text(child.stderr) : '',
		once(child, 'close'),
	]);

	return { ok: child.exitCode === 0, printed };
}
