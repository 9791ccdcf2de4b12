default:
    # augenrules joins the files in this folder whose names end in .rules.
    audit_rules_dir: /etc/audit/rules.d
