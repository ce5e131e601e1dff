import { createRoot } from '@wordpress/element';
import { Screen } from './screen.tsx';
import './admin.scss';

const root = document.getElementById('chisel-admin');

if (root) {
	createRoot(root).render(<Screen />);
}
