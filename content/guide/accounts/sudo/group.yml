title: Sudo

description: |-
    The <tt>Defaults</tt> lines of <tt>/etc/sudoers</tt> and <tt>/etc/sudoers.d</tt> set how sudo runs commands, and
    the last entry wins. A fix adds one line, and only if <tt>visudo</tt> accepts the result. The line goes at the end
    of <tt>/etc/sudoers</tt>, or before the entries for some users, hosts or commands that it would override there.

platform: package[sudo]
