/** Marks the tasks that start or stop a service. A playbook runs them after the packages, and before all else. */
export const SERVICE_TASK_TAG = "special_service_block";

/** The oldest Ansible that fixes are written for. */
export const MIN_ANSIBLE_VERSION = "2.9";

/** The `hosts` of a rule's playbook. Whoever runs the playbook replaces it. */
export const HOSTS_PLACEHOLDER = "@@HOSTS@@";

/** A role has a switch for each tag without a hyphen, and for those that start like this. */
export const STIG_TAG_PREFIX = "DISA-STIG";
