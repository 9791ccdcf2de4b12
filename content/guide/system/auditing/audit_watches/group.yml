title: Watched Files

description: |-
    At boot, <tt>augenrules</tt> joins the <tt>.rules</tt> files in <tt>{{{ audit_rules_dir }}}</tt> and loads
    them. A watch may have any key, and may be written with <tt>-w</tt> or as an <tt>always,exit</tt> rule with
    a path and permissions. It must cover both 32-bit and 64-bit programs, and every user.

warnings:
    - general: |-
          The checks do not see a <tt>never,exit</tt> or <tt>exclude</tt> rule that hides events, an invalid
          line that ends loading early, or a service that does not run <tt>augenrules</tt>. After a reboot, read
          the output of <tt>auditctl -l</tt>.
    - functionality: |-
          These lines fail the checks, and the fixes comment them out: <tt>-e 0</tt>, <tt>-a never,task</tt>,
          <tt>-D -k</tt>, and a <tt>-W</tt> or <tt>-d</tt> for the watched path. A file must also end in a
          newline, which the fixes add.
