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
      version: "1.3.1-8"
      kind: config-moved
      summary: RHEL 8.2 backported faillock.conf to its pam_faillock, which until then took only module arguments.
      rules:
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time

    - id: faillock-conf
      version: "1.4.0"
      kind: config-moved
      summary: Linux-PAM took in pam_faillock, with its options in /etc/security/faillock.conf. Arguments override the file.
      rules:
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time
