title: Auditing

description: |-
    The kernel reports the events that the audit rules ask for, and <tt>auditd</tt> stores them. Each record
    names the account that first logged in, even after <tt>su</tt> or <tt>sudo</tt>.

platform: package[audit]

warnings:
    - general: |-
          The checks read files, not the state of the kernel or the daemon, and the fixes only write files. A
          change takes effect when you reload the rules and restart <tt>auditd</tt>, or reboot. Rules that are
          locked with <tt>-e 2</tt> need the reboot.
