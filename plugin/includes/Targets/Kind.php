<?php

declare(strict_types=1);

namespace Chisel\Targets;

defined( 'ABSPATH' ) || exit;

/**
 * Lists the kinds of target, with the fields that each needs.
 */
enum Kind: string {

	case Chisel = 'chisel';
	case Hook   = 'hook';
	case GitHub = 'github';
	case GitLab = 'gitlab';
	case Basic  = 'basic';

	/**
	 * The fields that describe such a target, each with its default; '' when it must be given.
	 *
	 * @return array<string, string>
	 */
	public function fields(): array {
		return match ( $this ) {
			self::Chisel, self::Hook => array( 'url' => '' ),
			self::GitHub => array(
				'url'        => 'https://api.github.com',
				'repository' => '',
				'token'      => '',
				'event_type' => 'chisel',
			),
			self::GitLab => array(
				'url'     => 'https://gitlab.com',
				'project' => '',
				'token'   => '',
				'ref'     => 'main',
			),
			self::Basic => array(
				'url'      => '',
				'user'     => '',
				'password' => '',
			),
		};
	}

	/**
	 * The field that lets its holder start a build, and so is never shown again.
	 */
	public function credential(): ?string {
		return match ( $this ) {
			self::Chisel               => null,
			self::Hook                 => 'url',
			self::GitHub, self::GitLab => 'token',
			self::Basic                => 'password',
		};
	}

	/**
	 * Whether it bills by the build, and so waits for a quiet period.
	 */
	public function is_hosted(): bool {
		return in_array( $this, array( self::Hook, self::GitHub, self::GitLab ), true );
	}
}
