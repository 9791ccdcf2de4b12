title: Services That Start at Boot

description: |-
    These rules check what systemd is configured to start, not what runs at the moment.
