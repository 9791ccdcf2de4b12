title: Choose a Strong Password Hash in login.defs

description: |-
    Set <tt>ENCRYPT_METHOD</tt> in <tt>/etc/login.defs</tt> to <tt>SHA512</tt> or, where the system has it,
    <tt>YESCRYPT</tt>.

rationale: |-
    Hashes made with DES or MD5 are so cheap to compute that a stolen one soon yields its password.

severity: medium

identifiers:
    cce@rhel8: CCE-80892-3
    cce@rhel9: CCE-90590-1
    cce@rhel10: CCE-89508-6

warnings:
    - general: |-
          A method that is an argument of <tt>pam_unix.so</tt> wins for passwords that are set through PAM, and is
          not checked here. Existing hashes stay until their passwords change.

{{{ ocil_config_option("/etc/login.defs", "ENCRYPT_METHOD",
                       "SHA512 or YESCRYPT") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: ENCRYPT_METHOD
        type: exact
        value: SHA512
        also: [YESCRYPT]
