description: Whether a package is installed.

supported_languages: [ansible, bash, cpe-oval]

parameters:
    pkgname:
        description: The name that the product's package manager knows.
        required: true
        pattern: '[A-Za-z0-9][\w.+-]*'
