title: Hold Root to the Password Policy

description: |-
    Add the line <tt>enforce_for_root</tt> to <tt>/etc/security/pwquality.conf</tt>.

rationale: |-
    Otherwise root is only warned of a weak password, whether it is for root or for another account.

severity: medium

identifiers:
    cce@rhel8: CCE-83377-2
    cce@rhel9: CCE-86356-3
    cce@rhel10: CCE-90134-8

platform: not package[libpwquality]<1.4.2

warnings:
    {{{ warnings_pwquality() }}}
    - general: |-
          Scripts that set weak first passwords as root will fail.

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "enforce_for_root",
                       "absent: the name alone on a line turns the option on") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: enforce_for_root
        type: flag
