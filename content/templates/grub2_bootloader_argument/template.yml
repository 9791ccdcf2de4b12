description: An argument on the kernel's command line, in GRUB's present boot entries and in those of future kernels.

supported_languages: [ansible, bash, oval]

parameters:
    arg_name:
        description: The argument's name.
        required: true
        pattern: '\w[\w.]*'
    arg_value:
        description: Its value. Leave it out for a flag, whose value the kernel ignores.
        default: ""
        pattern: '[\w.,:-]*'
