title: Protect the Audit Configuration

description: |-
    Give <tt>/etc/audit/*.conf</tt>, <tt>/etc/audit/*.rules</tt> and <tt>{{{ audit_rules_dir }}}/*.rules</tt>
    the owner <tt>root</tt>, the group <tt>root</tt> and a mode of at most <tt>0640</tt>.

rationale: |-
    Whoever can write these files can turn auditing off. Whoever can read them knows what goes unrecorded.

severity: medium

platform: package[audit]

{{{ ocil_file_access("/etc/audit/*.conf /etc/audit/*.rules " ~ audit_rules_dir ~ "/*.rules", "0640") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/audit/*.conf
            - /etc/audit/*.rules
            - {{{ audit_rules_dir }}}/*.rules
        mode: "0640"
        package: {{{ audit_package }}}
