title: Accounts and Passwords

description: |-
    These rules make passwords hard to guess, and limit what a guess or a stolen hash is worth.
