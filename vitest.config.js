import { defineConfig } from "vitest/config";

const MANUAL = "test/manual.test.js";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Files share a process, so the library is loaded, and its loops are compiled, once for each core.
  isolate: false,
  setupFiles: ["test/support/setup.js"],
  // Tests run the built package as Node loads it. Through Vitest's own loader, numeric code is much slower.
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...shared,
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/interop/**", MANUAL],
        },
      },
      { test: { ...shared, name: "manual", include: [MANUAL] } },
      { test: { ...shared, name: "interop", include: ["test/interop/**/*.test.js"] } },
    ],
  },
});
