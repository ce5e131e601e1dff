import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';

const secrets = z.object({ version: z.literal(1), password: z.string(), secret: z.string() });

/**
 * Gives the administrator's password and the webhook secret, which are made at the first start and
 * kept.
 */
export async function loadSecrets(dataDir: string): Promise<z.infer<typeof secrets>> {
	const file = join(dataDir, 'secrets.json');

	if (!existsSync(file)) {
		const fresh = {
			version: 1,
			password: randomBytes(8).toString('hex'),
			secret: `whsec_${randomBytes(32).toString('base64')}`,
		};

		await mkdir(dataDir, { recursive: true, mode: 0o700 });
		await writeFile(file, JSON.stringify(fresh, null, '\t'), { mode: 0o600 });
	}

	try {
		return secrets.parse(JSON.parse(await readFile(file, 'utf8')));
	} catch (cause) {
		throw new Error(`${file} is damaged. Delete it to get a new password.`, { cause });
	}
}
