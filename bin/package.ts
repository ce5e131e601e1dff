import { main } from '../tools/main.ts';
import { release } from '../tools/package/package.ts';

await main(release);
