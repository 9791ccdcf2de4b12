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
      source: >-
          openssh-portable commit 69334996a, first in V_8_2_P1. RHEL 8 has it from 8.0p1-13, by the changelog of its
          openssh.spec (bug 2015828), as published at github.com/openela-main/openssh.
      rules: [sshd_set_keepalive]

    - id: include-keyword
      version: "8.2"
      kind: config-moved
      summary: sshd_config gained Include, with which distributions read the drop-ins in sshd_config.d.
      source: >-
          openssh-portable commit c2bd7f74b, first in V_8_2_P1. RHEL 8 has it from 8.0p1-12, by the changelog of its
          openssh.spec (bug 1926103), as published at github.com/openela-main/openssh.
      rules: [sshd_do_not_permit_user_env]

    - id: kbd-interactive-rename
      version: "8.7"
      kind: option-renamed
      summary: ChallengeResponseAuthentication became an alias of KbdInteractiveAuthentication.
      source: >-
          openssh-portable commit c73b02d92, first in V_8_7_P1.
      rules: [sshd_disable_keyboard_interactive]

    - id: channel-timeout
      version: "9.2"
      kind: feature-added
      summary: ChannelTimeout closes sessions and other channels that carry no data.
      source: >-
          openssh-portable commit 2d1ff2b94, first in V_9_2_P1. The patches of RHEL's 8.0p1 and 8.7p1 do not add it.
      rules: [sshd_set_idle_timeout, sshd_set_probe_interval]
