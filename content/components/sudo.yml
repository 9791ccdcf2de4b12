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
