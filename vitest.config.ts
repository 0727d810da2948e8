import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests start real git many times; the limit only catches a hang.
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/isolate.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
