/**
 * A child process that ends process groups and removes folders once its parent has ended. Exit
 * handlers cannot do that job, since they do not run when a test worker is killed.
 */
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';

/** A process group to end, or a folder to remove. */
export type Leftover = number | string;

let leftovers: Leftover[] = [];

// Each line is the whole list. The input ends when the parent does.
for await (const line of createInterface({ input: process.stdin })) {
	leftovers = JSON.parse(line) as Leftover[];
}

for (const leftover of leftovers.toReversed()) {
	try {
		if (typeof leftover === 'number') {
			process.kill(-leftover, 'SIGKILL');
		} else {
			rmSync(leftover, { recursive: true, force: true, maxRetries: 5 });
		}
	} catch {
		// This leftover is gone already, and the others must still be cleared.
	}
}
