name: pam

packages:
    - pam
    - libpam-modules

groups:
    - account_lockout

templates:
    - pam_argument

rules:
    - accounts_passwords_pam_faillock_deny
    - accounts_passwords_pam_faillock_interval
    - accounts_passwords_pam_faillock_unlock_time

changelog:
    - id: faillock-conf-backport
      version: "1.3.1-5"
      kind: config-moved
      summary: RHEL 8's pam_faillock, which until then took only module arguments, gained faillock.conf.
      source: The changelog of SPECS/pam.spec in https://github.com/openela-main/pam, branch el8, entry 1.3.1-5
      rules:
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time

    - id: faillock-conf
      version: "1.4.0"
      kind: config-moved
      summary: Linux-PAM took in pam_faillock, with its options in /etc/security/faillock.conf. Arguments override the file.
      source: NEWS and modules/pam_faillock in https://github.com/linux-pam/linux-pam, release 1.4.0
      rules:
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time

    - id: faillock-account-keeps-count
      version: "1.7.2"
      kind: behavior-changed
      summary: The account line of pam_faillock no longer clears the count if the auth stack did not run.
      source: NEWS in https://github.com/linux-pam/linux-pam, release 1.7.2
