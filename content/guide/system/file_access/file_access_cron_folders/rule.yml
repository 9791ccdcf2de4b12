title: Protect the Folders of Scheduled Jobs

description: |-
    Give <tt>/etc/cron.d</tt>, <tt>/etc/cron.hourly</tt>, <tt>/etc/cron.daily</tt>, <tt>/etc/cron.weekly</tt>
    and <tt>/etc/cron.monthly</tt> the owner <tt>root</tt>, the group <tt>root</tt> and a mode of at most
    <tt>0700</tt>.

rationale: |-
    Cron runs what these folders hold as root. Closing a folder keeps other users from adding, reading or
    changing its jobs.

severity: medium

{{{ ocil_file_access("/etc/cron.d /etc/cron.hourly /etc/cron.daily /etc/cron.weekly /etc/cron.monthly", "0700") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/cron.d
            - /etc/cron.hourly
            - /etc/cron.daily
            - /etc/cron.weekly
            - /etc/cron.monthly
        mode: "0700"
        folders: true
