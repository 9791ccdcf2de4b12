title: Disconnect SSH Clients That Do Not Answer

description: |-
    Set <tt>ClientAliveCountMax</tt> to at most <tt>{{{ xccdf_value("var_sshd_set_keepalive") }}}</tt>: the
    number of probes that may go unanswered before the server disconnects. Do not use 0, which since OpenSSH
    8.2 means never.

rationale: |-
    Together with <tt>ClientAliveInterval</tt>, this bounds how long the session of a vanished client stays
    open.

severity: medium

{{{ ocil_sshd_option("ClientAliveCountMax", "from 1 up to the profile's var_sshd_set_keepalive") }}}

template:
    name: sshd_option
    vars:
        parameter: ClientAliveCountMax
        type: limit
        variable: var_sshd_set_keepalive
        default: 3
