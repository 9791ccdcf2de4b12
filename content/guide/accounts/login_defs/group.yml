title: Defaults for Accounts

description: |-
    The tools that create accounts and set passwords take their defaults from <tt>/etc/login.defs</tt>. Of
    several lines with one key, they take the last and PAM's modules the first, so each line must be acceptable.
