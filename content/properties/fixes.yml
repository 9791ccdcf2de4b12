default:
    # Each fix fails only if it could not meet its rule, so scripts and playbooks go on, and report failures at the end.
    independent_fixes: true
