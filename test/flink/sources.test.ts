import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { folderWith, wsqlc } from '../support/command.js';
import { describeEachFlink } from './support/each-flink.js';
import { withSession } from './support/gateway-session.js';

const [a, b, c] = [
  { id: 1, v: 'a' },
  { id: 1, v: 'b' },
  { id: 2, v: null },
];
const DEBEZIUM = [
  { before: null, after: a, op: 'r' },
  { before: null, after: c, op: 'c' },
  { before: a, after: b, op: 'u' },
  { before: c, after: null, op: 'd' },
];

interface Sample {
  options: string;
  messages?: object[];
  columns?: string;
  settings?: string;
}

const SAMPLES: Record<string, Sample> = {
  debezium: { options: "'format' = 'debezium-json'", messages: DEBEZIUM },
  'debezium with its schema': {
    options: "'format' = 'debezium-json', 'debezium-json.schema-include' = 'true'",
    messages: DEBEZIUM.map((payload) => ({ schema: {}, payload })),
  },
  'debezium that repeats itself': {
    options: "'format' = 'debezium-json'",
    messages: [...DEBEZIUM.slice(0, 3), ...DEBEZIUM, DEBEZIUM[3]],
    columns: ', PRIMARY KEY (id) NOT ENFORCED',
    settings: "SET 'table.exec.source.cdc-events-duplicate' = 'true'",
  },
  canal: {
    options: "'format' = 'canal-json', 'canal-json.table.include' = 'st.*k'",
    messages: [
      { data: null, table: 'stock', type: 'CREATE' },
      { data: [a, { id: '2', v: null }], table: 'stock', type: 'INSERT' },
      { data: [a], table: 'stocks', type: 'DELETE' },
      { data: [b, { id: 2, v: 'c' }], old: [{ v: 'a' }, { v: null }], table: 'stock', type: 'UPDATE' },
      { data: [{ id: 3, v: 'b' }], old: [{ id: 1 }], table: 'stock', type: 'UPDATE' },
      { data: [{ id: 3, v: 'b' }], table: 'stock', type: 'DELETE' },
    ],
  },
  maxwell: {
    options: "'format' = 'maxwell-json', 'maxwell-json.ignore-parse-errors' = 'true'",
    messages: [
      { data: c, type: 'insert' },
      { type: 'table-create' },
      { data: { id: 2, v: 'c' }, old: { v: null }, type: 'update' },
      { data: { id: 2, v: 'c' }, type: 'delete' },
    ],
  },
  datagen: {
    options: `'fields.id.kind' = 'sequence', 'fields.id.start' = '-1', 'fields.id.end' = '9', 'fields.v.kind' = 'sequence',
      'fields.v.start' = '8', 'fields.v.end' = '11', 'fields.n.min' = '7', 'fields.n.max' = '7', 'fields.x.null-rate' = '1'`,
    columns: ', n INT, x STRING',
  },
};

describeEachFlink((flink) => {
  test.each(Object.entries(SAMPLES))('%s gives the changes that Flink gives', async (_, sample) => {
    const { options, messages, columns = '', settings = "SET 'parallelism.default' = '1'" } = sample;
    const cwd = folderWith({ in: messages?.map((message) => `${JSON.stringify(message)}\n`).join('') ?? '' });
    const connector = messages ? `'filesystem', 'path' = '${join(cwd, 'in')}'` : "'datagen'";
    const statements = [
      settings,
      `CREATE TABLE t (id INT, v STRING ${columns}) WITH ('connector' = ${connector}, ${options})`,
    ];
    const { rows } = await withSession(flink.url(), async (execute) => {
      for (const statement of statements) await execute(statement);
      return execute('SELECT * FROM t');
    });
    const { stdout } = wsqlc(['run', '-'], { cwd, input: `${statements.join(';')}; SELECT * FROM t` });
    const ours = stdout
      .trimEnd()
      .split('\n')
      .map((line) => {
        const { $kind = 'INSERT', ...row } = JSON.parse(line);
        return { kind: $kind, fields: Object.values(row).map((value) => (value === null ? null : String(value))) };
      });
    expect(ours).toEqual(rows);
  });
});
