title: File Ownership and Permissions

description: |-
    Whoever can change these files can become root, and some of them hold secrets. Each must belong to root and
    have no more than a given mode. A narrower mode passes, and so does a file that does not exist.

warnings:
    - general: |-
          A symbolic link in place of such a file fails the check, and the fixes report it without following it.
          Access control lists are not read: the mode's group bits bound what their entries grant.
