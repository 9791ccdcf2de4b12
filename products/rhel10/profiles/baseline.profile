{{{ baseline_profile_text("standard") }}}

selections:
    - baseline:all:standard
