default:
    # Keys of auditd.conf that came after audit 3.0.9, and that the product's auditd may know. 4.0.5 has report_interval.
    auditd_newer_keys: {{{ "[report_interval]" if product == "rhel10" else "[]" }}}
