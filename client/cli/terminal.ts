import { styleText } from 'node:util';

function label(colour: 'yellow' | 'red', word: string): string {
	return process.stderr.isTTY ? styleText(colour, word) : word;
}

/** The log that prints to the terminal. */
export const terminal = {
	info: (message: string): void => console.log(message),
	warn: (message: string): void => console.error(`${label('yellow', 'Warning:')} ${message}`),
	error: (message: string): void => console.error(`${label('red', 'Error:')} ${message}`),
};
