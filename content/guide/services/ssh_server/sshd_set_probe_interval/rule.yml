title: Probe Silent SSH Clients

description: |-
    Set <tt>ClientAliveInterval</tt> to at most <tt>{{{ xccdf_value("sshd_idle_timeout_value") }}}</tt>
    seconds. After that long without data, the server asks the client for a sign of life. Do not use 0, which
    turns the probes off.

rationale: |-
    A session whose client has vanished otherwise stays open, with its privileges and its tunnels. A client
    that answers stays connected, however idle its user is.

severity: medium

# Before 9.2, sshd_set_idle_timeout sets this option.
platform: package[openssh-server]>=9.2

{{{ ocil_sshd_option("ClientAliveInterval", "from 1 up to the profile's sshd_idle_timeout_value") }}}

template:
    name: sshd_option
    vars:
        parameter: ClientAliveInterval
        type: limit
        variable: sshd_idle_timeout_value
        default: 0
