title: Guide to Hardening {{{ full_name }}}

status: draft

description: |-
    Settings that make {{{ full_name }}} harder to attack, each with its reason, a check and a fix.
    This is a baseline to build on, not a certified benchmark. Try the fixes on a machine that you can
    afford to lose before you run them on one that you cannot.
