import { defineConfig } from 'astro/config';
import chisel from 'chisel-wp';

export default defineConfig({
	integrations: [chisel({ view: './src/views/View.astro' })],
});
