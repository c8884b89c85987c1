import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Tests of real processes wait for conditions, not for time; the limit only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Chevrotain's hundreds of lodash-es modules would otherwise load anew for each test file.
    deps: { optimizer: { ssr: { enabled: true, include: ['chevrotain'] } } },
  },
});
