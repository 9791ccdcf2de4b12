title: Disconnect SSH Clients That Do Not Answer

description: |-
    Set <tt>ClientAliveCountMax</tt> to at most <tt>{{{ xccdf_value("var_sshd_set_keepalive") }}}</tt>: the
    number of probes that may go unanswered before the server disconnects. Do not use 0, which since OpenSSH
    8.2 means never, as it does on RHEL 8 since 8.0p1-13.

rationale: |-
    Together with <tt>ClientAliveInterval</tt>, this bounds how long the session of a vanished client stays
    open.

severity: medium

warnings:
    - general: |-
          The fix declines where a short <tt>ClientAliveInterval</tt> would then end a session that stalls for less
          than 30 seconds.

{{{ ocil_sshd_option("ClientAliveCountMax", "from 1 up to the profile's var_sshd_set_keepalive") }}}

template:
    name: sshd_option
    vars:
        parameter: ClientAliveCountMax
        type: limit
        variable: var_sshd_set_keepalive
        default: 3

polymorphism: split
variants:
    - id: zero_disconnects
      platform: package[openssh-server]<8.2
      platform_for:
          rhel8: package[openssh-server]<8.0p1-13
      title: Disconnect SSH Clients That Do Not Answer (Before OpenSSH 8.2)
      description: |-
          Set <tt>ClientAliveCountMax</tt> to at most <tt>{{{ xccdf_value("var_sshd_set_keepalive") }}}</tt>: the
          number of probes that may go unanswered before the server disconnects. With 0, it disconnects a silent
          client without a probe. Change that value before you upgrade: from OpenSSH 8.2, and on RHEL 8 from
          8.0p1-13, it means never.
      {{{ ocil_sshd_option("ClientAliveCountMax", "at most the profile's var_sshd_set_keepalive") | indent(6) }}}
      template:
          vars:
              minimum: 0

    - id: zero_disables
      platform: package[openssh-server]>=8.2
      platform_for:
          rhel8: package[openssh-server]>=8.0p1-13
