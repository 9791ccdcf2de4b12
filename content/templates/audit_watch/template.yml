description: The audit rules that are loaded at boot record writes and attribute changes to some files.

supported_languages: [ansible, bash, oval]

parameters:
    paths:
        description: >-
            What to watch. A folder ends in a slash. The folder above each must exist, or auditctl stops
            loading rules at that line.
        type: list
        required: true
        pattern: '(/[\w.-]+)+/?'
    key:
        description: The key that the fix gives the watches, and the name of their file. The check accepts any.
        required: true
        pattern: '[a-z][\w-]*'
