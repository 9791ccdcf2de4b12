title: Disable X11 Forwarding

description: |-
    Set <tt>X11Forwarding</tt> to <tt>no</tt>, so that programs on the server get no connection to a client's
    display.

rationale: |-
    Through a forwarded display, whoever controls the server may read the keystrokes and windows on an
    administrator's desktop.

severity: medium

{{{ ocil_sshd_option("X11Forwarding", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: X11Forwarding
        value: "no"
        default: "no"
