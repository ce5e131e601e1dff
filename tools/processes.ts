import { spawn, type SpawnOptions } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { clearAtExit } from './leftovers.ts';

const KEPT_CHARACTERS = 1_000_000;
const READY_TIMEOUT_MS = 300_000;
const STOP_TIMEOUT_MS = 20_000;

export interface ProcessOptions extends Pick<SpawnOptions, 'cwd' | 'stdio'> {
	/** The process's name in error messages; by default, the command. */
	name?: string;
	/** Variables to add to this process's environment. */
	env?: NodeJS.ProcessEnv;
}

export interface RunningProcess {
	pid: number | undefined;
	/** The exit code; 1 if a signal ended it. */
	exited: Promise<number>;
	stdout: () => string;
	/** Standard output and standard error, as they came. */
	output: () => string;
	/** Polls until `isReady`, and fails with the process's output if it ends first. */
	until: (isReady: () => boolean | Promise<boolean>) => Promise<void>;
	stop: (signal?: NodeJS.Signals) => Promise<void>;
}

const started = new Set<RunningProcess>();

function signalGroup(pid: number | undefined, signal: NodeJS.Signals): void {
	try {
		if (pid) process.kill(-pid, signal);
	} catch {
		// The group has already ended.
	}
}

/** Starts a command in a process group of its own, which never outlives this process. */
export function start(
	command: string,
	args: string[],
	{ name = command, env, ...options }: ProcessOptions = {},
): RunningProcess {
	const child = spawn(command, args, {
		stdio: ['ignore', 'pipe', 'pipe'],
		...options,
		env: { ...process.env, ...env },
		detached: true,
	});
	const release = child.pid ? clearAtExit(child.pid) : undefined;

	let stdout = '';
	let output = '';
	let running = true;

	const record = (text: string): void => {
		output += text;
		if (output.length > 2 * KEPT_CHARACTERS) output = output.slice(-KEPT_CHARACTERS);
	};

	child.stdout?.setEncoding('utf8').on('data', (text: string) => {
		stdout += text;
		record(text);
	});
	child.stderr?.setEncoding('utf8').on('data', record);
	child.on('error', (error) => record(`Could not run ${command}: ${error.message}\n`));
	child.on('exit', () => signalGroup(child.pid, 'SIGKILL'));

	const exited = new Promise<number>((resolve) => {
		child.on('close', (code) => {
			running = false;
			started.delete(handle);
			release?.();
			resolve(code ?? 1);
		});
	});

	const handle: RunningProcess = {
		pid: child.pid,
		exited,
		stdout: () => stdout,
		output: () => output,

		async until(isReady) {
			const deadline = Date.now() + READY_TIMEOUT_MS;

			// The pause grows, since each look at a slow server takes CPU time from that server.
			for (let pause = 20; !(await isReady()); pause = Math.min(pause * 1.2, 200)) {
				if (!running) throw new Error(`${name} ended before it was ready.\n${output}`);
				if (Date.now() > deadline) throw new Error(`${name} never became ready.\n${output}`);
				await sleep(pause);
			}
		},

		async stop(signal = 'SIGTERM') {
			if (!running) return;

			const impatience = setTimeout(() => signalGroup(child.pid, 'SIGKILL'), STOP_TIMEOUT_MS);
			signalGroup(child.pid, signal);
			await exited;
			clearTimeout(impatience);
		},
	};

	started.add(handle);

	return handle;
}

/** Gives everything that is still running the chance to stop cleanly. */
export async function stopAll(): Promise<void> {
	await Promise.all([...started].map((each) => each.stop()));
}

/** Runs a command to its end. Gives its standard output, or throws with all that it printed. */
export async function run(
	command: string,
	args: string[],
	options?: ProcessOptions,
): Promise<string> {
	const child = start(command, args, options);
	const code = await child.exited;

	if (code !== 0) {
		throw new Error(`${[command, ...args].join(' ')} ended with code ${code}.\n${child.output()}`);
	}

	return child.stdout();
}
