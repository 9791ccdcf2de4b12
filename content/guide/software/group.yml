title: Installed Software

description: |-
    What a server should have, and what it is safer without.
