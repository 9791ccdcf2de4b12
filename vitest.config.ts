import { defineConfig } from "vitest/config";
import { TEST_LIMIT_MS } from "./test/support/time-limits.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // The default keeps a core free, which is half of a small CI machine.
    maxWorkers: "100%",
    testTimeout: TEST_LIMIT_MS,
    hookTimeout: TEST_LIMIT_MS,
    // `npm run test:quick` leaves these out. `describeWith` gives the first two to the suites that need them.
    tags: [
      { name: "root", description: "Needs root, for a throwaway root or a mount." },
      { name: "chromium", description: "Needs a browser." },
      { name: "slow", description: "Slow for another reason, such as installing packages." },
    ],
  },
});
