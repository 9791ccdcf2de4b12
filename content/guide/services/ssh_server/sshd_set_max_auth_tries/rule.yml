title: Limit Authentication Attempts per SSH Connection

description: |-
    Set <tt>MaxAuthTries</tt> to at most <tt>{{{ xccdf_value("sshd_max_auth_tries_value") }}}</tt>, and at
    least 1.

rationale: |-
    A low limit slows guessing. It also brings failures into the log sooner, as the server reports them from
    half of the limit on.

severity: medium

warnings:
    - lockout: |-
          Each SSH key that a client offers counts as an attempt. Users whose agent holds many keys need
          IdentitiesOnly.
    - general: |-
          A value of 0 admits nobody. It fails the check, and the fix declines to raise it.

{{{ ocil_sshd_option("MaxAuthTries", "from 1 up to the profile's sshd_max_auth_tries_value") }}}

template:
    name: sshd_option
    vars:
        parameter: MaxAuthTries
        type: limit
        variable: sshd_max_auth_tries_value
        default: 6
