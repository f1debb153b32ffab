/** What each folder may import, as docs/architecture.md lays it out. The command line may import anything. */
const LAYERS = {
  'src/source': [],
  'src/syntax': ['source'],
  'src/analysis': ['syntax', 'source'],
  rules: ['analysis', 'syntax', 'source'],
};

const FOLDERS = [...Object.keys(LAYERS).map((folder) => folder.replace('src/', '')), 'cli'];

const NODE = { regex: '^node:', message: 'Only the command line may use Node: the core must run in a browser.' };

function restrict(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default [
  ...Object.entries(LAYERS).map(([folder, allowed]) => {
    const forbidden = FOLDERS.filter((other) => !folder.endsWith(other) && !allowed.includes(other));
    const regex = `^(\\.\\./)+(src/)?((${forbidden.join('|')})/|(compile|options)\\.js$)|src/index\\.js$`;
    return restrict(
      [`${folder}/**/*.ts`],
      [NODE, { regex, message: `${folder} may import only: ${allowed.join(', ') || 'itself'}.` }],
    );
  }),
  restrict(['src/*.ts'], [NODE, { regex: '^\\./cli/', message: 'The public API may not import the command line.' }]),
];
