title: Protect the SSH Server Configuration

description: |-
    Give <tt>{{{ sshd_main_config_file }}}</tt> and <tt>{{{ sshd_config_dir }}}/*.conf</tt> the owner
    <tt>root</tt>, the group <tt>root</tt> and a mode of at most <tt>0600</tt>.

rationale: |-
    Whoever can write these files decides who logs in, and can make the server run a command as root. Reading
    them shows which accounts have weaker rules.

severity: medium

platform: package[openssh-server]

{{{ ocil_file_access(sshd_main_config_file ~ " " ~ sshd_config_dir ~ "/*.conf", "0600") }}}

template:
    name: file_access
    vars:
        paths:
            - {{{ sshd_main_config_file }}}
            - {{{ sshd_config_dir }}}/*.conf
        mode: "0600"
        package: openssh-server
