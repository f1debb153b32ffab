/** The shortest config that `build` can work from. */
export const LEAST_CONFIG = '{ "build": [{ "inputs": "src/**/*.sql", "outDir": "src/generated" }] }';
