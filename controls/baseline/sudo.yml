controls:
    - id: SUDO-1
      title: Privileged commands are kept apart from the caller's session
      levels: [standard]
      status: automated
      rules:
          - sudo_add_use_pty
          - sudo_add_env_reset
          - sudo_add_ignore_dot

    - id: SUDO-2
      title: Sudo hides passwords and soon forgets them
      levels: [standard]
      status: automated
      rules:
          - sudo_disable_visiblepw
          - sudo_require_reauthentication

    - id: SUDO-3
      title: Sudo keeps its own log
      levels: [strict]
      status: automated
      rules:
          - sudo_custom_logfile
