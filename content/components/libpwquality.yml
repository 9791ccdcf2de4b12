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
      version: "1.4.2"
      kind: config-moved
      summary: >-
          pwquality.conf takes enforce_for_root, retry and local_users_only, which were only module arguments. 1.4.1
          brought them, but stopped reading at each.
      source: NEWS in https://github.com/libpwquality/libpwquality, releases 1.4.1 and 1.4.2, and commit 7c6aab7
      rules: [accounts_password_pam_enforce_root]

    - id: usersubstr
      version: "1.4.3"
      kind: feature-added
      summary: pwquality.conf takes usersubstr. Older versions stop reading at it.
      source: NEWS in https://github.com/libpwquality/libpwquality, release 1.4.3

    - id: allowclasses
      version: "1.5.0"
      kind: feature-added
      summary: pwquality.conf takes allowclasses, as it does in RHEL 10 from 1.4.5-13. Older versions stop reading at it.
      source: >-
          NEWS in https://github.com/libpwquality/libpwquality, release 1.5.0, and SPECS/libpwquality.spec in
          https://github.com/openela-main/libpwquality, branch el10
