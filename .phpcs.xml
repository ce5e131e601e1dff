<?xml version="1.0"?>
<ruleset name="Chisel">
	<file>examples</file>
	<file>plugin</file>
	<file>tests</file>
	<file>tools</file>
	<exclude-pattern>/plugin/build/</exclude-pattern>

	<arg name="extensions" value="php"/>
	<arg name="basepath" value="."/>
	<arg value="s"/>
	<arg name="tab-width" value="4"/>
	<!-- All but deprecations, which these sniffs raise themselves on PHP 8. -->
	<ini name="error_reporting" value="24575"/>
	<!-- The check of syntax starts PHP for each file, which is quicker with no extensions. -->
	<config name="php_path" value="php -n"/>
	<config name="minimum_supported_wp_version" value="6.6"/>

	<rule ref="WordPress-Extra">
		<!-- Classes are autoloaded by PSR-4. -->
		<exclude name="WordPress.Files.FileName"/>
		<!-- Its fixer breaks `foreach ( $rows as [ $a, $b ] )`. Write list() there. -->
		<exclude name="Generic.Arrays.DisallowShortArraySyntax" phpcbf-only="true"/>
		<exclude name="WordPress.PHP.DisallowShortTernary"/>
	</rule>

	<rule ref="WordPress.WP.I18n">
		<properties>
			<property name="text_domain" type="array">
				<element value="chisel"/>
			</property>
		</properties>
	</rule>
	<rule ref="Generic.PHP.RequireStrictTypes"/>

	<rule ref="./tools/phpcs/Chisel/Sniffs/Files/LineLengthSniff.php">
		<!-- The demo's posts are prose. -->
		<exclude-pattern>/tools/demo/demo/(posts|pages)/</exclude-pattern>
		<properties>
			<property name="lineLimit" value="120"/>
			<property name="absoluteLineLimit" value="120"/>
		</properties>
	</rule>

	<!-- The plugin's folders, in order. Each may use those before it. -->
	<rule ref="./tools/phpcs/Chisel/Sniffs/Files/FolderOrderSniff.php">
		<include-pattern>/plugin/includes/[A-Z]\w+/</include-pattern>
		<!-- This folder holds only a stand-in for a class of 0.1.0. -->
		<exclude-pattern>/plugin/includes/Content/</exclude-pattern>
		<properties>
			<property name="folders" type="array">
				<element value="Support"/>
				<element value="Settings"/>
				<element value="Results"/>
				<element value="Urls"/>
				<element value="Tracing"/>
				<element value="Site"/>
				<element value="Items"/>
				<element value="Integrations"/>
				<element value="Revisions"/>
				<element value="Changes"/>
				<element value="Watchers"/>
				<element value="Visits"/>
				<element value="Rendering"/>
				<element value="Targets"/>
				<element value="Webhooks"/>
				<element value="Sweep"/>
				<element value="Replies"/>
				<element value="Status"/>
				<element value="Preview"/>
				<element value="Rest"/>
				<element value="Admin"/>
				<element value="Editor"/>
				<element value="FrontEnd"/>
				<element value="Blocks"/>
				<element value="Install"/>
			</property>
		</properties>
	</rule>

	<!-- Tests and development scripts never run on someone's site. Only their style is checked. -->
	<rule ref="WordPress.Security">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
	<rule ref="WordPress.DB">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
	<rule ref="WordPress.WP.AlternativeFunctions">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
	<rule ref="WordPress.WP.GlobalVariablesOverride">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
	<rule ref="WordPress.PHP.DevelopmentFunctions">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
	<rule ref="WordPress.PHP.DiscouragedPHPFunctions">
		<exclude-pattern>/(tests|tools)/</exclude-pattern>
	</rule>
</ruleset>
