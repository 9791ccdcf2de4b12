controls:
    - id: SSH-1
      title: Each login belongs to one person, who proves who they are
      status: automated
      rules:
          - sshd_disable_root_login
          - sshd_disable_empty_passwords
          - disable_host_auth
          - sshd_disable_rhosts

    - id: SSH-2
      title: Unused ways to authenticate are off
      status: automated
      rules:
          - sshd_disable_keyboard_interactive

    - id: SSH-3
      title: Logins obey the system's account policy
      status: automated
      rules:
          - sshd_enable_pam
          - sshd_enable_strictmodes
          - sshd_do_not_permit_user_env

    - id: SSH-4
      title: Sessions carry no tunnels
      levels: [strict]
      status: automated
      rules:
          - sshd_disable_x11_forwarding
          - sshd_disable_tcp_forwarding

    - id: SSH-5
      title: Logins leave a record
      status: automated
      rules:
          - sshd_set_loglevel_verbose

    - id: SSH-6
      title: Guessing is slow
      status: automated
      rules:
          - sshd_set_max_auth_tries
          - sshd_set_login_grace_time
          - sshd_max_auth_tries_value=4
          - var_sshd_set_login_grace_time=60

    - id: SSH-7
      title: Dead sessions end
      status: automated
      rules:
          - sshd_set_idle_timeout_client_alive
          - sshd_set_probe_interval
          - sshd_set_keepalive
          - sshd_idle_timeout_value=5_minutes
          - var_sshd_set_keepalive=1

    - id: SSH-8
      title: Kerberos tickets do not log anyone in
      levels: [strict]
      status: automated
      rules:
          - sshd_disable_gssapi_auth

    - id: SSH-9
      title: Idle sessions end, even if a command is still running
      levels: [strict]
      status: automated
      rules:
          - sshd_set_idle_timeout
