import { isApproximate } from '../../analysis/types/families.js';
import { columnAt } from '../../plan/columns.js';
import type { Over, OverCall } from '../../plan/ordered-nodes.js';
import { callsNeeded, columnsKept, measuresNeeded } from '../../plan/ordered-reads.js';
import { FunctionWriter, lazyRow } from '../function-writer.js';
import { pascalCase } from '../names.js';
import { Group } from './groups.js';
import { keyedOptions, writeKey } from './keyed.js';
import { kindParameter, millis, objectOf, type Operator, type OperatorSite } from './operator.js';
import { compareFunction, rowsWithSortKeys, sortKeysOf, timeOf } from './sorted-rows.js';

/** The calls of one OVER window. */
export function over(node: Over, site: OperatorSite): Operator {
  const { module } = site;
  const { input, frame, time, partitionBy, ttl } = node;
  const needed = module.graph.neededOf(node);
  const name = module.names.claim('frames');
  const orderBy = time ? [] : node.orderBy;
  const rows = rowsWithSortKeys('FramedRow', input, columnsKept(node, needed), orderBy, module);
  const measures = measuresNeeded(node, needed);
  // A stream always takes rows back, as Flink's does. In batch mode Flink computes anew, which can round otherwise.
  const isExact = [...measures.values()].every(
    ({ measure, column }) =>
      measure.kind !== 'supplied' &&
      measure.kind !== 'squares' &&
      !(measure.kind === 'sum' && isApproximate(column.type)),
  );
  const retracts = frame.lower !== -Infinity && (time !== undefined || isExact);
  const group = new Group(module, input, measures, true, retracts);
  const className = time ? 'RunningFrames' : 'SortedFrames';
  module.layout.push(className);

  function valueOf(call: OverCall, hint: string, state: string, place: string, writer: FunctionWriter): string {
    switch (call.kind) {
      case 'aggregate': {
        const results = lazyRow((index) => group.result(index, state, writer));
        return writer.value(call.value, results, hint);
      }
      case 'shift': {
        const rowAt = (distance: number): string => `${place}.rows[${place}.index + ${distance}]`;
        const other = writer.declare('other', rowAt(call.distance));
        const own = rows.read(rowAt(0) + writer.ts('!'), writer);
        const fallback = call.fallback === undefined ? 'null' : own(call.fallback);
        return writer.declare(hint, `${other} === undefined ? ${fallback} : ${rows.read(other, writer)(call.value)}`);
      }
      case 'NTILE':
        return writer.declare(hint, `${writer.runtime('tileOf')}(${place}, ${call.tiles})`);
      case 'PERCENT_RANK':
        return writer.declare(hint, `(${place}.rank - 1) / Math.max(${place}.size - 1, 1)`);
      case 'CUME_DIST':
        return writer.declare(hint, `${place}.lastPeer / ${place}.size`);
      default:
        return `${place}.${{ ROW_NUMBER: 'number', RANK: 'rank', DENSE_RANK: 'denseRank' }[call.kind]}`;
    }
  }

  function emitFunction(emit: string): string {
    const writer = new FunctionWriter(module);
    const columns = rows.read(writer.parameter('row', rows.type), writer);
    const state = writer.parameter('group', group.type);
    const place = writer.parameter('place', writer.ts('typed') && `${writer.runtime('FramePlace')}<${rows.type}>`);
    const row = lazyRow((index) => {
      const call = node.calls[index - input.columns.length];
      return call ? valueOf(call, columnAt(node, index).name, state, place, writer) : columns(index);
    });
    site.passOn(node, row, writer);
    return writer.render(emit);
  }

  function changeFunction(change: string): string {
    const writer = new FunctionWriter(module);
    const state = writer.parameter('group', group.type);
    const columns = rows.read(writer.parameter('row', rows.type), writer);
    group.prepare(columns, writer, kindParameter(writer))(state);
    return writer.render(change);
  }

  const lags = callsNeeded(node, needed).flatMap((call) => (call.kind === 'shift' ? [0 - call.distance] : []));
  const hasDistance = frame.unit === 'range' && [frame.lower, frame.upper].some((end) => end && Number.isFinite(end));
  const bound = (distance: number): string => (Number.isFinite(distance) ? millis(distance) : String(distance));
  return {
    timed: { name, time: time ?? 'event' },
    receive(row, writer) {
      const stored = rows.store(row, sortKeysOf(orderBy, row, writer));
      const args = [...(time ? [timeOf(node, row, writer)] : []), stored];
      writeKey(name, partitionBy, ttl, row, writer);
      writer.line(`${name}.add(${args.join(', ')});`);
    },
    declare() {
      const claim = (verb: string): string => module.names.claim(verb + pascalCase(name));
      const [change, emit, compare] = [claim('change'), claim('emit'), !time && claim('compare')];
      const options = objectOf({
        ...keyedOptions(partitionBy.length, ttl),
        unit: `'${frame.unit}'`,
        ...(time
          ? { time: `'${time}'`, preceding: bound(0 - frame.lower), lag: lags.length > 0 && String(Math.max(...lags)) }
          : {
              lower: bound(frame.lower),
              upper: bound(frame.upper),
              retracts: retracts && 'true',
              descending: hasDistance && orderBy[0]?.descending && 'true',
              position: hasDistance && '(sorted) => sorted.sortKey1',
              compare,
            }),
        create: group.create,
        change,
        emit,
      });
      return [
        `const ${name} = new ${module.runtime(className)}${module.ts(`<${rows.type}, ${group.type}>`)}(job, ${options});`,
        changeFunction(change),
        emitFunction(emit),
        ...(compare ? [compareFunction(compare, rows, orderBy, module)] : []),
        ...group.declare(),
      ];
    },
  };
}
