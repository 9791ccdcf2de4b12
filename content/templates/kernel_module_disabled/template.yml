description: A kernel module that modprobe refuses to load, whether asked by name or by an alias.

supported_languages: [ansible, bash, oval]

parameters:
    kernmodule:
        description: The module's name.
        required: true
        pattern: '\w[\w-]*'
