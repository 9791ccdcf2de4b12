title: The Audit Daemon

description: |-
    <tt>auditd</tt> reads keys and values in any letter case, and keeps the last value of each key. The equals
    sign needs a space on each side.
