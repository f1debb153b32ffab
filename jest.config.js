const shared = {
  transform: { '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } }] },
  // The sources import each other by the names they have after the build.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
};

export default {
  testTimeout: 180_000,
  projects: [
    {
      ...shared,
      displayName: 'node',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/flink/', '<rootDir>/test/install/'],
    },
    { ...shared, displayName: 'flink', testMatch: ['<rootDir>/test/flink/**/*.test.ts'] },
    { ...shared, displayName: 'install', testMatch: ['<rootDir>/test/install/**/*.test.ts'] },
  ],
};
