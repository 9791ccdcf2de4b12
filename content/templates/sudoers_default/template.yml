description: >-
    A Defaults option in /etc/sudoers and /etc/sudoers.d. The last global entry must be acceptable, and so must
    every entry for some users, hosts or commands. Any other include fails the check, and so does a syntax error
    that hides an entry. A drop-in counts only if sudo ignores none of them for its owner or mode.

supported_languages: [ansible, bash, oval]

parameters:
    option:
        description: The option's name.
        required: true
        pattern: '[a-z_]+'
    type:
        description: A flag is on or off. Other options equal the value, or are a number up to it.
        allowed: [flag, exact, at_most]
        default: flag
    negated:
        description: Whether the flag must be off.
        type: boolean
        default: false
    built_in:
        description: Whether sudo has the wanted setting when nothing names the option.
        type: boolean
        default: false
    value:
        description: The value that the fix sets. Give either this or a variable.
        default: ""
        pattern: '[\w/.-]*'
    variable:
        description: The id of the variable that holds the value.
        default: ""
        pattern: '\w*'
    minimum:
        description: The lowest acceptable number. To many options, 0 means no limit.
        type: integer
        default: 0
