/** The picker's choices, by the names that the site's highlighter knows. */
export const LANGUAGES: Record<string, string> = {
	astro: 'Astro',
	bash: 'Bash',
	c: 'C',
	csharp: 'C#',
	cpp: 'C++',
	css: 'CSS',
	diff: 'Diff',
	docker: 'Dockerfile',
	go: 'Go',
	graphql: 'GraphQL',
	html: 'HTML',
	ini: 'INI',
	java: 'Java',
	javascript: 'JavaScript',
	json: 'JSON',
	jsx: 'JSX',
	kotlin: 'Kotlin',
	markdown: 'Markdown',
	nginx: 'Nginx',
	php: 'PHP',
	powershell: 'PowerShell',
	python: 'Python',
	r: 'R',
	ruby: 'Ruby',
	rust: 'Rust',
	scss: 'SCSS',
	sql: 'SQL',
	swift: 'Swift',
	toml: 'TOML',
	tsx: 'TSX',
	typescript: 'TypeScript',
	xml: 'XML',
	yaml: 'YAML',
};

const PREFIX = 'language-';

/** Gives the language among a block's classes, or '' for plain text. */
export function languageOf(className = ''): string {
	const match = className.split(/\s+/).find((name) => name.startsWith(PREFIX));

	return match?.slice(PREFIX.length) ?? '';
}

/** Gives the classes with the language replaced, or `undefined` when no class is left. */
export function withLanguage(className: string | undefined, language: string): string | undefined {
	const others = (className ?? '').split(/\s+/).filter((name) => !name.startsWith(PREFIX));

	return [...others, language && PREFIX + language].filter(Boolean).join(' ') || undefined;
}
