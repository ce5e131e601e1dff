import { bench } from '../tools/bench/bench.ts';
import { main } from '../tools/main.ts';

await main(bench);
