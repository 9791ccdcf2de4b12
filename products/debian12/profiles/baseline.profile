title: Starter Baseline for Debian 12

description: |-
    Hardens the OpenSSH server. This is a baseline to build on, not a certified benchmark.
    It forbids logging in as root over SSH: before you apply it, make sure that another account
    can log in and become root.

selections:
    - baseline:all
