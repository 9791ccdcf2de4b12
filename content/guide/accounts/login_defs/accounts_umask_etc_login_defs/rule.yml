title: Set a Strict Umask in login.defs

description: |-
    Set <tt>UMASK</tt> in <tt>/etc/login.defs</tt> to <tt>027</tt>, or to a mask with more bits, such as <tt>077</tt>.
    Sessions get it from <tt>pam_umask.so</tt>, which must be in <tt>/etc/pam.d/{{{ pam_shared_stacks.session[0] }}}</tt>
    and have no weaker <tt>umask=</tt>.

rationale: |-
    With the usual <tt>022</tt>, every local account can read each new file.

severity: medium

identifiers:
    cce@rhel8: CCE-82888-9
    cce@rhel9: CCE-83647-8
    cce@rhel10: CCE-89314-9

warnings:
    - general: |-
          The check does not see what replaces the mask later: the start-up files of a shell, <tt>umask=</tt> in an
          account's comment field, or the module's <tt>usergroups</tt>, which opens files to the user's own group.
    - functionality: |-
          Files that administrators create, also through <tt>sudo</tt>, are then closed to the accounts of services.
          The mask also sets the mode of new home folders, unless <tt>HOME_MODE</tt> does.

{{{ ocil_config_option("/etc/login.defs", "UMASK",
                       "027, or a mask with more bits") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: UMASK
        type: mask
        value: "027"
        pam_module: pam_umask.so
