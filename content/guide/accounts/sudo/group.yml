title: Sudo

description: |-
    The <tt>Defaults</tt> lines of <tt>/etc/sudoers</tt> and <tt>/etc/sudoers.d</tt> set how sudo runs commands, and
    the last entry wins. The fixes add a line to the end of <tt>/etc/sudoers</tt>, and only if <tt>visudo</tt>
    accepts the result. They report exceptions for some users, hosts or commands, and leave them in place.

platform: package[sudo]
