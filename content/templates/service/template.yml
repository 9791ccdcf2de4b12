description: A systemd service that must start at boot, or must be masked so that nothing can start it.

supported_languages: [ansible, bash, oval]

parameters:
    name:
        description: The unit, without ".service".
        required: true
        pattern: '[A-Za-z0-9][\w.-]*'
    state:
        required: true
        allowed: [enabled, masked]
    package:
        description: The Debian package that has the unit, for scenarios.
        default: systemd
        pattern: '[A-Za-z0-9][\w.+-]*'
