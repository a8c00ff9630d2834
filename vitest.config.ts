import { defineConfig } from "vitest/config";

// The limit only catches a hang. Speed is measured in bench/.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, maxWorkers: "100%" } });
