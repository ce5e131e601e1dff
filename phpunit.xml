<?xml version="1.0" encoding="UTF-8"?>
<phpunit
	xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:noNamespaceSchemaLocation="vendor/phpunit/phpunit/phpunit.xsd"
	bootstrap="plugin/tests/bootstrap.php"
	cacheDirectory=".cache/phpunit"
	beStrictAboutOutputDuringTests="true"
	displayDetailsOnAllIssues="true"
	failOnDeprecation="true"
	failOnEmptyTestSuite="true"
	failOnNotice="true"
	failOnRisky="true"
	failOnWarning="true"
>
	<php>
		<ini name="memory_limit" value="1G"/>
	</php>
	<testsuites>
		<testsuite name="plugin">
			<directory>plugin/tests</directory>
		</testsuite>
	</testsuites>
</phpunit>
