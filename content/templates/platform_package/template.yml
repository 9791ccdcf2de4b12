description: Whether a package is installed, and every installed copy passes the version tests.

supported_languages: [ansible, bash, cpe-oval]

parameters:
    pkgname:
        description: The name that the product's package manager knows.
        required: true
        pattern: '[A-Za-z0-9][\w.+-]*'
    ver_specs:
        description: The version tests of the platform expression. The build supplies them.
        type: list
        default: []
    ver_specs_pattern:
        description: A regular expression for the versions that pass them all. The build supplies it.
