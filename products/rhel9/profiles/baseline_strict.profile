{{{ baseline_profile_text("strict") }}}

selections:
    - baseline:all:strict
