import { useEffect, useState } from '@wordpress/element';
import { errorMessage } from '../shared/error-message.ts';
import { api, type Results } from './api.ts';

export interface ResultsList {
	results: Results;
	page: number;
	setPage: (page: number) => void;
	isLoaded: boolean;
	/** Why the list could not be loaded. */
	error: string;
}

/** Gives one page of the items that need a look, and loads it again whenever `occasion` changes. */
export function useResults(occasion: string): ResultsList {
	const [results, setResults] = useState(window.chisel.admin.results);
	const [page, setPage] = useState(1);
	const [error, setError] = useState('');

	useEffect(() => {
		let isCurrent = true;

		function show(loaded: Results): void {
			setResults(loaded);
			setError('');
			setPage((asked) => Math.min(asked, Math.max(loaded.totalPages, 1)));
		}

		api.results(page).then(
			(loaded) => isCurrent && show(loaded),
			(failure) => isCurrent && setError(errorMessage(failure)),
		);

		return () => {
			isCurrent = false;
		};
	}, [page, occasion]);

	return { results, page, setPage, isLoaded: results !== window.chisel.admin.results, error };
}
