/** What each folder may import, as docs/architecture.md lays it out. `api` is the files at the top of src. */
const LAYERS = {
  'src/source': [],
  'src/syntax': ['source'],
  'src/analysis': ['syntax', 'source'],
  rules: ['analysis', 'syntax', 'source'],
  'src/hosts': ['source'],
  'src/plan': ['analysis', 'syntax', 'source'],
  'src/codegen': ['plan', 'analysis', 'syntax', 'source'],
  'src/runtime': [],
  // Values are described by the plan's types.
  'src/formats': ['runtime', 'source', 'plan'],
  'src/flink': ['api', 'formats', 'runtime', 'plan', 'analysis', 'syntax', 'source'],
  'src/config': ['api', 'rules', 'analysis', 'source'],
  'src/plugins': ['api', 'config', 'source'],
  'src/node-sql-parser': ['syntax', 'source'],
};

const MAY_USE_NODE = ['src/formats', 'src/flink', 'src/config', 'src/plugins'];

const FOLDERS = [...Object.keys(LAYERS).map((folder) => folder.replace('src/', '')), 'cli'];
const API = 'compile|options|program|generate|planning|pipeline-module|lint|migrate';

const NODE = { regex: '^node:', message: 'The core must run in a browser, so it may not use Node.' };

function restrict(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default [
  ...Object.entries(LAYERS).map(([folder, allowed]) => {
    const forbidden = FOLDERS.filter((other) => !folder.endsWith(other) && !allowed.includes(other));
    const api = allowed.includes('api') ? '' : `|^(\\.\\./)+(src/)?(${API})\\.js$|src/index\\.js$`;
    const layers = {
      regex: `^(\\.\\./)+(src/)?(${forbidden.join('|')})/${api}`,
      message: `${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
    };
    return restrict([`${folder}/**/*.ts`], MAY_USE_NODE.includes(folder) ? [layers] : [layers, NODE]);
  }),
  restrict(
    ['src/*.ts', 'src/lint/*.ts'],
    [
      NODE,
      {
        regex: '^\\.\\.?/(cli|flink|formats|config|plugins)/',
        message: 'The public API may not import what uses Node.',
      },
    ],
  ),
];
