name: libpwquality

packages:
    - libpwquality
    - libpam-pwquality

groups:
    - password_quality

rules:
    - accounts_password_pam_dictcheck
    - accounts_password_pam_difok
    - accounts_password_pam_enforce_root
    - accounts_password_pam_maxrepeat
    - accounts_password_pam_minclass
    - accounts_password_pam_minlen

changelog:
    - id: enforce-for-root-in-file
      version: "1.4.1"
      kind: config-moved
      summary: pwquality.conf gained enforce_for_root, retry and local_users_only, which were only module arguments.
      rules: [accounts_password_pam_enforce_root]
