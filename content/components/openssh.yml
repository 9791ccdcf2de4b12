name: openssh

packages:
    - openssh-server

groups:
    - ssh_server

templates:
    - sshd_option

rules:
    - disable_host_auth
    - sshd_disable_empty_passwords
    - sshd_disable_gssapi_auth
    - sshd_disable_keyboard_interactive
    - sshd_disable_rhosts
    - sshd_disable_root_login
    - sshd_disable_tcp_forwarding
    - sshd_disable_x11_forwarding
    - sshd_do_not_permit_user_env
    - sshd_enable_pam
    - sshd_enable_strictmodes
    - sshd_set_idle_timeout
    - sshd_set_keepalive
    - sshd_set_login_grace_time
    - sshd_set_loglevel_verbose
    - sshd_set_max_auth_tries
    - sshd_set_probe_interval

changelog:
    - id: client-alive-zero
      version: "8.2"
      kind: behavior-changed
      summary: ClientAliveCountMax 0 no longer disconnects a silent client at once, but never.
      rules: [sshd_set_keepalive]

    - id: include-keyword
      version: "8.2"
      kind: config-moved
      summary: sshd_config gained Include, with which distributions read the drop-ins in sshd_config.d.
      rules: [sshd_do_not_permit_user_env]

    - id: kbd-interactive-rename
      version: "8.7"
      kind: option-renamed
      summary: ChallengeResponseAuthentication became an alias of KbdInteractiveAuthentication.
      rules: [sshd_disable_keyboard_interactive]

    - id: channel-timeout
      version: "9.2"
      kind: feature-added
      summary: ChannelTimeout closes sessions and other channels that carry no data.
      rules: [sshd_set_idle_timeout, sshd_set_probe_interval]
