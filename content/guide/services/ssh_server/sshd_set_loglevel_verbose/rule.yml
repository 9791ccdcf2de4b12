title: Log SSH Logins in Detail

description: |-
    Set <tt>LogLevel</tt> to <tt>VERBOSE</tt>, so that the log also shows refused keys and the start and end
    of each session.

rationale: |-
    An investigation needs to know what was tried as well as what succeeded. The debug levels go further, but
    intrude on users' privacy.

severity: low

warnings:
    - general: |-
          A debug level fails the check. The fix declines to lower it, as someone may rely on that log.

{{{ ocil_sshd_option("LogLevel", "VERBOSE") }}}

template:
    name: sshd_option
    vars:
        parameter: LogLevel
        value: VERBOSE
        default: INFO
