{{{ baseline_profile("strict") }}}
