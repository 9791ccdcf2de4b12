title: Set a Strict Umask in login.defs

description: |-
    Set <tt>UMASK</tt> in <tt>/etc/login.defs</tt> to <tt>027</tt>, or to the stricter <tt>077</tt>.

rationale: |-
    With the usual <tt>022</tt>, every local account can read each new file.

severity: medium

identifiers:
    cce@rhel8: CCE-82888-9
    cce@rhel9: CCE-83647-8
    cce@rhel10: CCE-89314-9

warnings:
    - general: |-
          Sessions get this mask only through <tt>login</tt> or <tt>pam_umask.so</tt>, and the start-up files of a
          shell can replace it. It also sets the mode of new home folders, unless <tt>HOME_MODE</tt> does.

{{{ ocil_config_option("/etc/login.defs", "UMASK",
                       "027 or 077") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: UMASK
        type: exact
        value: "027"
        also: ["0027", "037", "0037", "067", "0067", "077", "0077"]
