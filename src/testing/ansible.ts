// How a playbook runs in a throwaway root.

export const ANSIBLE_PACKAGES = ["ansible-core", "python3-apt"];
/** The collections, such as ansible.posix. They are most of Ansible's size, so only a playbook that needs them gets them. */
export const COLLECTION_PACKAGES = ["ansible"];

export function lacksCollections(output: string): boolean {
  return /couldn't resolve module\/action|(Could not load|No filter named|lookup plugin) \W*\w+\.\w+\.\w+/.test(
    output,
  );
}

/** A variable of Ansible's, other than those that exist without gathering facts. */
const GATHERED_FACT =
  /\bansible_(?!facts(\.|\[["'])(packages|services)\b|(check_mode|diff_mode|failed_result|failed_task)\b)|\bhostvars\b/;

/** Pipelining, and gathering no facts for a playbook that reads none, each save time and change no result. */
export function playbookCommand(file: string, playbook: string): string {
  const settings = [
    "ANSIBLE_PIPELINING=1",
    ...(GATHERED_FACT.test(playbook) ? [] : ["ANSIBLE_GATHERING=explicit"]),
  ];
  return `${settings.join(" ")} ansible-playbook -i localhost, -c local -e ansible_python_interpreter=auto_silent ${file}`;
}
