#!/bin/bash
{{{ scenario_account_packages() }}}

{{{ scenario_faillock_stack("deny=3 deny=0") }}}
