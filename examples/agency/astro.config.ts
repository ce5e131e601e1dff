import react from '@astrojs/react';
import tailwindcss from '@tailwindcss/vite';
import { defineConfig } from 'astro/config';
import chisel from 'chisel-wp';

export default defineConfig({
	integrations: [
		chisel({ view: './src/views/View.astro', fields: './src/fields.ts', search: false }),
		react(),
	],
	vite: { plugins: [tailwindcss()] },
});
