import { expect, test, vi } from 'vitest';

test('someone who is not root is given the one command that installs what is missing', async () => {
	vi.stubEnv('PATH', '');
	vi.spyOn(process, 'getuid').mockReturnValue(1000);
	vi.spyOn(process, 'platform', 'get').mockReturnValue('linux');

	const { installSystemPackages } = await import('./system-packages.ts');

	await expect(installSystemPackages()).rejects.toThrow(/sudo apt-get install .*php-cli .*php-gd/);
});
