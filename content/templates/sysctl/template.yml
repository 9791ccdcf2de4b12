description: A kernel parameter that holds one number, as it is configured for the next boot.

supported_languages: [ansible, bash, oval]

parameters:
    sysctlvar:
        description: The parameter, with dots between its parts.
        required: true
        pattern: '\w+(\.[\w-]+)+'
    sysctlval:
        description: The value that the fix sets.
        type: integer
        required: true
    stricter:
        description: Other values that pass, and that the fix leaves alone.
        type: list
        default: []
        pattern: '\d+'
