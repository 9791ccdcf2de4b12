controls:
    - id: ACCT-1
      title: New passwords are hard to guess
      levels: [standard]
      status: automated
      rules:
          - accounts_password_pam_minlen
          - accounts_password_pam_dictcheck
          - accounts_password_pam_difok

    - id: ACCT-2
      title: Passwords are varied, whoever sets them
      levels: [strict]
      status: automated
      rules:
          - accounts_password_pam_minclass
          - accounts_password_pam_maxrepeat
          - accounts_password_pam_enforce_root

    - id: ACCT-3
      title: Passwords are hashed well, and expire with notice
      levels: [standard]
      status: automated
      rules:
          - set_password_hashing_algorithm_logindefs
          - accounts_password_warn_age_login_defs

    - id: ACCT-4
      title: Passwords have a limited life
      levels: [strict]
      status: automated
      rules:
          - accounts_maximum_age_login_defs
          - accounts_minimum_age_login_defs

    - id: ACCT-5
      title: Wrong passwords lock an account
      # Whoever can try passwords can then lock an administrator out of sudo.
      levels: [strict]
      status: automated
      rules:
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time

    - id: ACCT-6
      title: New files are private
      levels: [strict]
      status: automated
      rules:
          - accounts_umask_etc_login_defs
