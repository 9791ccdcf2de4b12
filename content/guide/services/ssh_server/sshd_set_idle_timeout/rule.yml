title: End Silent SSH Sessions

description: |-
    Set <tt>ClientAliveInterval</tt> to at most <tt>{{{ xccdf_value("sshd_idle_timeout_value") }}}</tt>
    seconds. After that long without data, the server asks the client for a sign of life. Do not use 0, which
    turns the probes off.

rationale: |-
    A session whose client has vanished otherwise stays open, with its privileges and its tunnels. A client
    that answers stays connected, however idle its user is.

severity: medium

{{{ ocil_sshd_option("ClientAliveInterval", "from 1 up to the profile's sshd_idle_timeout_value") }}}

template:
    name: sshd_option
    vars:
        parameter: ClientAliveInterval
        type: limit
        variable: sshd_idle_timeout_value
        default: 0

polymorphism: split
variants:
    - id: client_alive
      platform: package[openssh-server]<9.2

    - id: channel_timeout
      platform: package[openssh-server]>=9.2
      title: Close Idle SSH Sessions
      description: |-
          Set <tt>ChannelTimeout</tt> to <tt>session*=</tt> and at most
          <tt>{{{ xccdf_value("sshd_idle_timeout_value") }}}</tt> seconds. The server closes a shell, command or
          file transfer that has carried no data for that long. Do not use 0, which means never.
      rationale: |-
          An unattended session lends its privileges to whoever reaches the terminal. Probes do not end it,
          because the client answers them.
      warnings:
          - functionality: |-
                A command that prints nothing for that long loses its session too.
          - general: |-
                In a list of timeouts, the check needs <tt>session*</tt> or <tt>*</tt> before any other pattern that
                could fit a session. The fix puts it first and keeps the others. It declines if that would hide a
                shorter timeout for some sessions.
      {{{ ocil_sshd_option("ChannelTimeout", "session*= and a number from 1 up to the profile's sshd_idle_timeout_value") | indent(6) }}}
      template:
          vars:
              parameter: ChannelTimeout
              prefix: session*=
