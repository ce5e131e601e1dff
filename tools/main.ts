import { messageOf } from '../client/log.ts';

/** Runs a script's work. A failure is shown as its message, with no stack, and exit code 1. */
export async function main(work: (args: string[]) => Promise<number | void>): Promise<void> {
	try {
		process.exitCode = (await work(process.argv.slice(2))) ?? 0;
	} catch (error) {
		console.error(messageOf(error));
		process.exit(1);
	}
}
