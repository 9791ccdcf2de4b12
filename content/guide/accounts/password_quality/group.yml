title: Password Quality

description: |-
    <tt>pam_pwquality.so</tt> judges each new password. It reads <tt>/etc/security/pwquality.conf.d/*.conf</tt>,
    then <tt>/etc/security/pwquality.conf</tt>, then its own arguments, and the last value wins. It reads
    no further in its files than the first line that it does not understand.
