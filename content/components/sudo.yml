name: sudo

packages:
    - sudo

groups:
    - sudo

templates:
    - sudoers_default

rules:
    - sudo_add_env_reset
    - sudo_add_ignore_dot
    - sudo_add_use_pty
    - sudo_custom_logfile
    - sudo_disable_visiblepw
    - sudo_require_reauthentication

changelog:
    - id: at-include
      version: "1.9.1"
      kind: feature-added
      summary: "@include and @includedir can stand for #include and #includedir. The checks read both spellings."
      source: NEWS of sudo-project/sudo, "What's new in Sudo 1.9.1"

    - id: error-recovery
      version: "1.9.3"
      kind: behavior-changed
      summary: sudo discards a line that has a syntax error and goes on, where it used to refuse to run.
      source: NEWS of sudo-project/sudo, "What's new in Sudo 1.9.3"

    - id: use-pty-default
      version: "1.9.14"
      kind: behavior-changed
      summary: use_pty is on by default. The rule asks for the entry in every version.
      source: NEWS of sudo-project/sudo, "What's new in Sudo 1.9.14"

    - id: ignore-dot-default
      version: "1.9.17"
      kind: behavior-changed
      summary: ignore_dot is on by default, unless sudo is built otherwise. The rule asks for the entry in every version.
      source: NEWS of sudo-project/sudo, "What's new in Sudo 1.9.17"
