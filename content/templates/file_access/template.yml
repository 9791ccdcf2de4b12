description: Files or folders belong to root and have no more than a given mode. Those that do not exist pass.

supported_languages: [ansible, bash, oval]

parameters:
    paths:
        description: The files or folders. The last part may begin with *, which matches no hidden file.
        type: list
        required: true
        pattern: '(/[\w.-]+)+(/\*[\w.-]*)?'
    mode:
        description: The widest acceptable mode, in quotes. Fixes only take bits away.
        required: true
        pattern: '0[0-7]{3}'
    group:
        description: The group that the fix sets in place of a wrong one. Root's is acceptable too.
        default: root
        pattern: '[a-z_][a-z0-9_-]*'
    folders:
        description: Whether the paths name folders. What they hold is not checked.
        type: boolean
        default: false
    package:
        description: A package without which the rule does not apply. Only the scenarios use it, to install it.
        default: ""
        pattern: '[\w.+-]*'
