import type { Config } from 'jest';

/** `npm run test:server` sets this, and then only the tests that can run on a real server do. */
const onServer = process.env.ARANGO_TEST_URL !== undefined;

const config: Config = {
  testEnvironment: 'node',
  roots: ['<rootDir>/packages', '<rootDir>/scripts', '<rootDir>/examples'],
  testMatch: [onServer ? '**/test/**/*.integration.test.ts' : '**/test/**/*.test.ts'],
  // These install the tarball with npm, which takes minutes and the network. `npm run test:packed` runs them.
  testPathIgnorePatterns: ['/node_modules/', '\\.packed\\.test\\.ts$'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'tsconfig.json', diagnostics: { ignoreCodes: [151002] } }] },
  moduleNameMapper: {
    '^arango-ecto$': '<rootDir>/packages/arango-ecto/src/index.ts',
    '^arango-ecto/([a-z]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^arango-ecto/([a-z]+)/internal$': '<rootDir>/packages/$1/src/internal.ts',
  },
  testTimeout: 60_000,
};

export default config;
