description: Whether os-release names a distribution, and its VERSION_ID passes the version tests.

supported_languages: [ansible, bash, cpe-oval]

parameters:
    os_id:
        description: The ID in /etc/os-release.
        required: true
        pattern: '[a-z0-9_-]+'
    os_id_ansible:
        description: Ansible's name for the distribution.
        required: true
        pattern: '[\w -]+'
    version_fact:
        description: The Ansible fact that equals VERSION_ID.
        default: distribution_version
        pattern: '\w+'
    ver_specs:
        description: The version tests of the platform expression. The build supplies them.
        type: list
        default: []
    ver_specs_pattern:
        description: A regular expression for the versions that pass them all. The build supplies it.
