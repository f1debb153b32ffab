import { expect, test } from '@jest/globals';
import { folderWith, wsqlc } from '../support/command.js';

const NAMES = [
  '__proto__',
  'constructor',
  'a"b\'c`d',
  '${process.exit(3)}',
  '*/ 1 /*',
  'class',
  'two\u2028lines',
  '\\',
];
const TEXT = "*/ ${a} ` \\ ' </script>\u2029";

const quoted = (name: string) => `\`${name.replaceAll('`', '``')}\``;
const LIST = NAMES.map(quoted).join(', ');
const TABLE = `CREATE TABLE \`__proto__\` (${NAMES.map((name) => `${quoted(name)} STRING`).join(', ')}, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts);`;

test('names and strings stay data', () => {
  const fields = NAMES.map((name) => [name, name]);
  const cwd = folderWith({
    'job.sql': `${TABLE} SELECT ${LIST}, MAX(\`class\` || '${TEXT.replaceAll("'", "''")}') AS \`toString\`
      FROM \`__proto__\` GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE), ${LIST}`,
  });
  const input = JSON.stringify(Object.fromEntries([...fields, ['ts', '2024-01-01 00:00:00']]));
  const { stdout } = wsqlc(['run', 'job.sql', '--input', '__proto__=-'], { cwd, input });
  expect(Object.entries(JSON.parse(stdout))).toEqual([...fields, ['toString', `class${TEXT}`]]);
});

test('a column cannot hide the name of its result', () => {
  const cwd = folderWith({ 'job.sql': `${TABLE} SELECT ts AS \`$output\` FROM \`__proto__\`; TABLE \`__proto__\`` });
  expect(wsqlc(['run', 'job.sql', '--input', '-'], { cwd, input: '' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('rename that column'),
  });
});
