name: shadow

packages:
    - shadow-utils
    - login

groups:
    - login_defs

rules:
    - accounts_maximum_age_login_defs
    - accounts_minimum_age_login_defs
    - accounts_password_warn_age_login_defs
    - accounts_umask_etc_login_defs
    - set_password_hashing_algorithm_logindefs

changelog:
    - id: yescrypt
      version: "4.9"
      kind: feature-added
      summary: >-
          ENCRYPT_METHOD can be YESCRYPT if the tools are built for it, as those of Debian 12 and RHEL 10 are. Those of
          RHEL 8 and 9 use DES instead.
      source: >-
          Commit 5cd04d03 and configure.ac in https://github.com/shadow-maint/shadow, and SPECS/shadow-utils.spec in
          https://github.com/openela-main/shadow-utils, branches el8, el9 and el10
      rules: [set_password_hashing_algorithm_logindefs]
