title: Give Sudo Its Own Log File

description: |-
    Set <tt>Defaults logfile</tt> in sudoers to <tt>{{{ xccdf_value("var_sudo_logfile") }}}</tt>.

rationale: |-
    A file of its own keeps the record of privileged commands together, and keeps it when the system log is down.

severity: low

identifiers:
    cce@rhel8: CCE-83601-5
    cce@rhel9: CCE-83527-2
    cce@rhel10: CCE-89611-8

warnings:
    - management: |-
          Nothing rotates this file unless you add it to the configuration of <tt>logrotate</tt>. If sudo already has
          another log file, the fix declines. The check does not see whether the file's folder exists.
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("logfile", "logfile, set to the profile's var_sudo_logfile") }}}

template:
    name: sudoers_default
    vars:
        option: logfile
        type: exact
        variable: var_sudo_logfile
