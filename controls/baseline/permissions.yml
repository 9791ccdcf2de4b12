controls:
    - id: FILE-1
      title: Only root changes accounts or reads password hashes
      levels: [standard]
      status: automated
      rules:
          - file_access_etc_passwd
          - file_access_etc_group
          - file_access_etc_shadow
          - file_access_etc_gshadow
          - file_access_opasswd

    - id: FILE-2
      title: Only root controls remote access and auditing
      levels: [standard]
      status: automated
      rules:
          - file_access_sshd_config
          - file_access_audit_config

    - id: FILE-3
      title: Only root sees or schedules system jobs
      levels: [standard]
      status: automated
      rules:
          - file_access_crontab
          - file_access_cron_folders
