description: A package that must be installed, or must not be.

supported_languages: [ansible, bash, oval]

parameters:
    name:
        description: The name that the product's package manager knows.
        required: true
        pattern: '[A-Za-z0-9][\w.+-]*'
    state:
        required: true
        allowed: [installed, removed]
