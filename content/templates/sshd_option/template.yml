description: An option of the OpenSSH server that takes one value, of which the first that sshd reads wins.

supported_languages: [ansible, bash, oval]

parameters:
    parameter:
        description: The keyword.
        required: true
        pattern: '[A-Za-z0-9]+'
    aliases:
        description: Other keywords that set the same option.
        type: list
        default: []
        pattern: '[A-Za-z0-9]+'
    type:
        description: >-
            A word equals the value in any letter case, and a path equals it exactly.
            A limit is a whole number from the minimum up to the value. For an option that takes a time,
            both are in seconds, and the configuration may use units.
        allowed: [word, path, limit]
        default: word
    value:
        description: The value that the fix sets. Give either this or a variable.
        pattern: '[\w/][\w/.,:@+-]*'
    variable:
        description: The id of the variable that holds the value.
        pattern: '\w+'
    minimum:
        description: The lowest acceptable limit. To many options, 0 means no limit.
        type: integer
        default: 1
    prefix:
        description: Text that comes before a limit's number, such as a channel type.
        default: ""
        pattern: '[\w*:=-]*'
    default:
        description: >-
            What sshd uses when nothing sets the option. Without it, the option must be set, and the fix
            cannot tell whether its value is weaker than sshd's own.
        pattern: '[\w/][\w/.,:@+-]*'
    location:
        description: Where the fix writes. The default is the product's sshd_fix_location.
        allowed: [drop_in, main]
    drop_ins:
        description: Whether sshd can include the drop-in folder. If not, an Include of it fails the check.
        type: boolean
        default: true
