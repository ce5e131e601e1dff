import { dev } from '../tools/dev/dev.ts';
import { main } from '../tools/main.ts';

await main(dev);
