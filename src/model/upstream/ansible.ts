/** Marks the tasks that start or stop a service. A playbook runs them after the packages, and before all else. */
export const SERVICE_TASK_TAG = "special_service_block";
