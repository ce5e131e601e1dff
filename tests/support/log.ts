/** A log that keeps its warnings. */
export function recordingLog() {
	const warnings: string[] = [];

	return {
		warnings,
		info: () => undefined,
		warn: (message: string) => void warnings.push(message),
	};
}
