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
