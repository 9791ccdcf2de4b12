{{{ baseline_profile("standard") }}}
