/** Declares the parts of this package that the blocks use, since it ships no types. */
declare module '@wordpress/block-editor' {
	import type { StoreDescriptor, ReduxStoreConfig } from '@wordpress/data';
	import type { FC, HTMLAttributes, PropsWithChildren } from 'react';

	type Props = HTMLAttributes<HTMLElement>;
	type Text = Omit<Props, 'onChange'> & { tagName: string; value: string };

	interface InnerBlocks {
		template?: [name: string][];
		templateInsertUpdatesSelection?: boolean;
	}

	interface Selectors {
		getBlocksByName(state: unknown, name: string): string[];
		getBlockAttributes(state: unknown, clientId: string): Record<string, unknown>;
	}

	export const store: StoreDescriptor<ReduxStoreConfig<unknown, Record<string, never>, Selectors>>;

	export const InspectorControls: FC<PropsWithChildren>;

	export const RichText: FC<
		Text & {
			identifier: string;
			placeholder: string;
			disableLineBreaks?: boolean;
			onChange: (value: string) => void;
		}
	> & { Content: FC<Text> };

	export const useBlockProps: ((props?: Props) => Props) & { save: (props?: Props) => Props };

	export const useInnerBlocksProps: ((props: Props, options: InnerBlocks) => Props) & {
		save: (props: Props) => Props;
	};
}
