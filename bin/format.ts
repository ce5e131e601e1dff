import { format } from '../tools/format.ts';
import { main } from '../tools/main.ts';

await main(format);
