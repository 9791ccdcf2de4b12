name: permissions

groups:
    - file_access

templates:
    - file_access

rules:
    - file_access_audit_config
    - file_access_cron_folders
    - file_access_crontab
    - file_access_etc_group
    - file_access_etc_gshadow
    - file_access_etc_passwd
    - file_access_etc_shadow
    - file_access_opasswd
    - file_access_sshd_config
