title: Defaults for Accounts

description: |-
    The tools that create accounts and set passwords take their defaults from <tt>/etc/login.defs</tt>.
