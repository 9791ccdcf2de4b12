description: >-
    A kernel parameter that holds one number, as it is configured for the next boot. Where IPv4 forwarding or redirects
    must be 0, it also fails what undoes that: the other name of the switch, and settings for some interfaces.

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
        description: Other values that pass, and that the fix leaves alone. The strictest comes last.
        type: list
        default: []
        pattern: '\d+'
