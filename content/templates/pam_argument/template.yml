description: >-
    A numeric argument of a PAM module, which each of the module's auth lines in /etc/pam.d must have.
    The check fails if no service uses the module, and the fix never adds it. pam_faillock.so must also stand where
    it locks accounts.

supported_languages: [ansible, bash, oval]

parameters:
    module:
        description: The module's file name.
        required: true
        pattern: 'pam_\w+\.so'
    key:
        description: The argument's name.
        required: true
        pattern: '\w+'
    type:
        description: How the argument compares with the value.
        required: true
        allowed: [at_least, at_most]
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
    maximum:
        description: The highest number that the program accepts, if it has such a limit.
        type: integer
        default: 0
    default:
        description: What the module uses without the argument. The fix adds this value if it is the stricter one.
        default: ""
        pattern: '\w*'
    also:
        description: Other values that pass, and that the fix leaves alone.
        type: list
        default: []
        pattern: '\w+'
