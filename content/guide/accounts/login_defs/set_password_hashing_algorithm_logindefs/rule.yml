title: Choose a Strong Password Hash in login.defs

description: |-
    Set <tt>ENCRYPT_METHOD</tt> in <tt>/etc/login.defs</tt> to
    <tt>{{{ (["SHA512"] + stronger_password_hashes) | join("</tt> or <tt>") }}}</tt>, without quotes. No argument of
    <tt>pam_unix.so</tt> may choose a weaker hash, as it would win for passwords that are set through PAM.

rationale: |-
    Hashes made with DES or MD5 are so cheap to compute that a stolen one soon yields its password.

severity: medium

identifiers:
    cce@rhel8: CCE-80892-3
    cce@rhel9: CCE-90590-1
    cce@rhel10: CCE-89508-6

warnings:
    - general: |-
          Existing hashes stay until their passwords change, and the number of rounds is not checked. Other methods
          fail, as a tool that lacks one falls back to DES. The fix never puts <tt>SHA512</tt> in place of a stronger one.

{{{ ocil_config_option("/etc/login.defs", "ENCRYPT_METHOD",
                       (["SHA512"] + stronger_password_hashes) | join(" or ")) }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: ENCRYPT_METHOD
        type: exact
        value: SHA512
        also: {{{ stronger_password_hashes | tojson }}}
