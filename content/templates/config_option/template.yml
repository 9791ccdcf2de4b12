description: An option in a file with one key and value to a line, such as login.defs, pwquality.conf or auditd.conf.

supported_languages: [ansible, bash, oval]

parameters:
    path:
        description: The file.
        required: true
        pattern: '/[\w./-]+'
    key:
        description: The option's name.
        required: true
        pattern: '\w[\w-]*'
    type:
        description: >-
            How the option compares with the value: as a word in any letter case, exactly, or as a whole number.
            A flag has no value, and is on if its name is there. A mask is octal, and must have every bit of the value.
        allowed: [word, exact, at_least, at_most, flag, mask]
        default: word
    value:
        description: The value that the fix sets. Give either this or a variable.
        default: ""
        pattern: '[\w/.,:@+%-]*'
    variable:
        description: The id of the variable that holds the value.
        default: ""
        pattern: '\w*'
    also:
        description: Other values that pass, and that the fix leaves alone.
        type: list
        default: []
        pattern: '[\w/.,:@+%-]+'
    minimum:
        description: The lowest acceptable number. To many options, 0 means no limit.
        type: integer
        default: 0
    maximum:
        description: The highest number that the program accepts, if it has such a limit.
        type: integer
        default: 0
    default:
        description: What the program uses when nothing sets the option. Without it, the option must be set.
        default: ""
        pattern: '[\w/.,:@+%-]*'
    separator:
        description: >-
            What stands between key and value: blanks (space), "=" or blanks or both (equals), or "=" with a space
            on each side (spaced_equals, as auditd demands).
        allowed: [space, equals, spaced_equals]
        default: equals
    ignore_case:
        description: Whether the program knows the key in any letter case.
        type: boolean
        default: false
    trailing_comments:
        description: Whether "#" starts a comment after a value too.
        type: boolean
        default: false
    duplicates:
        description: Which of several lines must be acceptable. Choose all if the file's readers disagree.
        allowed: [last, all]
        default: last
    drop_ins:
        description: >-
            A folder whose *.conf files are read before the file, which so overrides them. If the file is silent,
            each drop-in that sets the option must be acceptable.
        default: ""
        pattern: '(/[\w./-]+)?'
    create:
        description: Whether the file is optional, so that the fix may create it.
        type: boolean
        default: false
    pam_module:
        description: >-
            A PAM module whose arguments in /etc/pam.d override the file. They must be acceptable too, and
            must not name another file with conf=.
        default: ""
        pattern: '(pam_\w+\.so)?'
    program:
        description: >-
            What reads the file. For these programs, the check also demands that the option has its effect, and
            the fix knows how they read values. For any other, the fix declines a number that is not plain.
        allowed: [other, pwquality, faillock, login_defs, auditd]
        default: other
    package:
        description: The package that reads the file. Only the scenarios use it, to install it.
        default: ""
        pattern: '[\w.+-]*'
