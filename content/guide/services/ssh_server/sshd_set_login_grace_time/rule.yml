title: Limit the Time to Log In over SSH

description: |-
    Set <tt>LoginGraceTime</tt> to at most <tt>{{{ xccdf_value("var_sshd_set_login_grace_time") }}}</tt>
    seconds. Do not use 0, which removes the limit.

rationale: |-
    The server admits only so many connections that have yet to log in. The longer each may linger, the easier
    it is to occupy them all.

severity: medium

{{{ ocil_sshd_option("LoginGraceTime", "from 1 up to the profile's var_sshd_set_login_grace_time") }}}

template:
    name: sshd_option
    vars:
        parameter: LoginGraceTime
        type: limit
        variable: var_sshd_set_login_grace_time
        default: 120
