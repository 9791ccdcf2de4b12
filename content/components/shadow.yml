name: shadow

packages:
    - shadow-utils
    - login

groups:
    - login_defs

rules:
    - accounts_maximum_age_login_defs
    - accounts_minimum_age_login_defs
    - accounts_password_warn_age_login_defs
    - accounts_umask_etc_login_defs
    - set_password_hashing_algorithm_logindefs
