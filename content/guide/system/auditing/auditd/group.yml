title: The Audit Daemon

description: |-
    <tt>auditd</tt> reads keys and values in any letter case, and keeps the last value of each key. The equals
    sign needs a space on each side. A malformed line or an unknown key keeps the daemon from starting, and fails these
    rules. A wrong value of another key stops it too, which the checks do not see. The fixes ask the daemon.
