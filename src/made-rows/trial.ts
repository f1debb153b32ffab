import type { Field, SqlType } from '../analysis/types/sql-type.js';
import type { ResolvedOptions } from '../compiler/options.js';
import type { ProgramTable } from '../compiler/program.js';
import type { MadeRows } from '../execute/made-feed.js';
import { keyOf } from '../formats/value-key.js';
import { INSERT, UPDATE_AFTER, UPDATE_BEFORE } from '../runtime/changes/kinds.js';
import { Zone } from '../runtime/values/index.js';
import { parseScript } from '../syntax/parse.js';
import { Obstacle } from '../verify/obstacle.js';
import { study } from '../verify/queries/study.js';
import { subjectsOf } from '../verify/queries/subjects.js';
import { Clues } from '../verify/rows/clues.js';
import { Random } from '../verify/rows/random.js';
import { scalesOf } from '../verify/rows/timeline.js';
import { numberOf, timeOf, ValueMaker, type Time } from '../verify/rows/values.js';
import { fakerValues } from './faker.js';

export interface TrialOptions {
  readonly rows: number;
  readonly seed: number;
  readonly timeZone: string;
}

type Values = (index: number, time: Time) => unknown;

const START = Date.UTC(2024, 0, 15, 9);
const WINDOWS = 8;

/** Makes rows that give a script something to do: times that cross its windows, and keys that repeat and join. */
export class Trial {
  private readonly clues: Clues;
  private readonly zone: Zone;
  /** Every key column counts from 1 to this, so that any two can be joined. */
  private readonly keys: number;
  private readonly start: number;
  private readonly span: number;

  constructor(
    script: string,
    { schemas }: ResolvedOptions,
    private readonly options: TrialOptions,
  ) {
    const { queries } = subjectsOf(parseScript(script), {
      schemas: schemas.map((text) => parseScript(text)),
      settings: new Map(),
      wantsView: () => false,
    });
    const studies = queries.flatMap(({ query }) => (query instanceof Obstacle ? [] : [study(query)]));
    this.clues = new Clues(studies);
    this.zone = new Zone(options.timeZone);
    this.keys = Math.min(100, Math.max(2, Math.round(Math.sqrt(options.rows) / 2)));
    const windows = studies.flatMap((subject) => subject.windows);
    // A key's rows are about half a gap apart, so that some share a session or an interval and some do not.
    const spans = scalesOf(windows, this.clues).map(({ size, session }) =>
      session && (windows.length === 0 || windows.some(({ kind }) => kind === 'SESSION'))
        ? (size * options.rows) / this.keys / 2
        : size * Math.min(WINDOWS, Math.ceil(options.rows / 3)),
    );
    this.span = Math.max(...spans);
    const [named = START] = this.clues.moments;
    this.start = this.zone.toInstant(named);
  }

  /** The same rows with times of their own, and an end. */
  hastened(rows: MadeRows): MadeRows {
    const count = Number.isFinite(rows.count) ? rows.count : this.options.rows;
    return { ...rows, count, pace: this.paceOf(count) };
  }

  rowsOf(table: ProgramTable): MadeRows {
    const { rows: count } = this.options;
    const columns = table.columns.filter(({ used }) => used);
    const makers = columns.map((column) => this.columnValues(column, table));
    const keyed = table.changes?.form === 'retract' ? columns.flatMap(({ isKey }, at) => (isKey ? [at] : [])) : [];
    const latest = new Map<string, unknown[]>();
    return {
      count,
      pace: this.paceOf(count),
      make: (index, now, push) => {
        const time = timeOf(now, true, this.zone);
        const row = makers.map((make) => make(index, time));
        if (!table.changes) return push(...row);
        const key = keyOf(keyed.map((at) => row[at]));
        const last = latest.get(key);
        if (keyed.length) latest.set(key, row);
        if (last) push(...last, UPDATE_BEFORE);
        push(...row, last ? UPDATE_AFTER : INSERT);
      },
    };
  }

  /** Evenly over the span, and in order, so that no row is late. */
  private paceOf(count: number): MadeRows['pace'] {
    return { timeOf: (index) => this.start + Math.floor((this.span * index) / Math.max(count, 1)) };
  }

  private columnValues(column: ProgramTable['columns'][number], table: ProgramTable): Values {
    const { name, type, isKey } = column;
    const random = new Random(`${this.options.seed} ${table.name} ${name}`);
    const faked = fakerValues(table.options.get(`fields.${name}.expression`) ?? '', column, random);
    if (faked) return faked;
    const values = this.valuesOf(column, random, isKey);
    if (!isKey || table.changes || this.clues.timeForms.has(name)) return values;
    // A table that only appends has each primary key once.
    return (index, time) => keyValue(index + 1, type) ?? values(index, time);
  }

  private valuesOf(field: Field, random: Random, isKey: boolean): Values {
    const { clues, keys } = this;
    const { name, type } = field;
    if (type.kind === 'ROW') {
      // The clues do not follow a field through a view, so any may be a key.
      const fields = type.fields.map((inner) => this.valuesOf(inner, random, true));
      return (index, time) => fields.map((values) => values(index, time));
    }
    const maker = new ValueMaker(random, clues, 'gentle');
    const other: Values = (_, time) => maker.make(field, time, () => true) ?? null;
    if (clues.timeForms.has(name)) return other;
    const constants = [...(clues.constants.get(name) ?? [])];
    // A gentle maker avoids zero, which a filter may ask for.
    if (constants.includes('0'))
      return (index, time) =>
        (random.chance(0.5 / constants.length) ? keyValue(0, type) : undefined) ?? other(index, time);
    if (constants.length || !(isKey || clues.keys.has(name))) return other;
    return (index, time) => keyValue(1 + random.below(keys), type) ?? other(index, time);
  }
}

/** Undefined if the type cannot hold it. */
function keyValue(key: number, type: SqlType): unknown {
  const text = String(key);
  if (type.kind !== 'CHAR' && type.kind !== 'VARCHAR') return numberOf(text, type);
  if (text.length > type.length) return undefined;
  return type.kind === 'CHAR' ? text.padEnd(Math.min(type.length, 1000)) : text;
}
