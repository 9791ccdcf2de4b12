description: Whether the kernel runs on an architecture.

supported_languages: [ansible, bash, cpe-oval]

parameters:
    machine:
        description: What "uname -m" prints.
        required: true
        pattern: '\w+'
