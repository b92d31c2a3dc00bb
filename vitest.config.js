import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const CHECKED_KERNEL = fileURLToPath(new URL('test/support/checked-kernel-binary.ts', import.meta.url));

// These take minutes, which CI does not have. The digests hold the results of the first four between runs of `test:slow`.
const SLOW = ['paper/corridors', 'paper/offset', 'paper/profile', 'search/profile', 'report/size'].map(
  (name) => `test/${name}.test.ts`,
);

export default defineConfig(({ mode }) => ({
  // What a test imports from src/ runs the kernel that checks every index; dist/ has the one that users get.
  plugins: [
    {
      name: 'checked-kernel',
      enforce: 'pre',
      resolveId: (id, importer) =>
        id === './kernel-binary.js' && importer.endsWith('/kernel-module.ts') ? CHECKED_KERNEL : null,
    },
  ],
  test: {
    include: mode === 'slow' ? SLOW : ['test/**/*.test.ts', ...SLOW.map((file) => `!${file}`)],
    globalSetup: 'test/support/build-checked-kernel.mjs',
    // Many tests wait on brokers and timers, so even two cores have room for two files at once.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
