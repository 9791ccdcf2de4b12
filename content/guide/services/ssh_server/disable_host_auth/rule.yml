title: Disable Host-Based SSH Authentication

description: |-
    Set <tt>HostbasedAuthentication</tt> to <tt>no</tt>, so that the server never takes a client machine's
    word for who the user is.

rationale: |-
    Whoever controls one trusted machine could otherwise log in as its users on every server that trusts it.

severity: medium

warnings:
    - lockout: |-
          SSH logins that rely on the client machine's key, as within some clusters, stop working.

{{{ ocil_sshd_option("HostbasedAuthentication", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: HostbasedAuthentication
        value: "no"
        default: "no"
