import { main } from '../tools/main.ts';
import { test } from '../tools/test/test.ts';

await main(async (args) => ((await test(args)) ? 0 : 1));
