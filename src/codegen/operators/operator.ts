import type { PlanNode, WindowShape } from '../../plan/nodes.js';
import type { FunctionWriter, Row } from '../function-writer.js';
import type { ModuleWriter } from '../module-writer.js';

/** The code of a node that is not written in line: it has state, or several inputs. */
export interface Operator {
  /** Writes what a row of the input at `position` does to it. `kind` is the code of its RowKind. */
  receive(row: Row, writer: FunctionWriter, position: number, kind: string): void;
  /** Its declarations, with the functions that pass its rows on. */
  declare(): string[];
  /** The variable whose `advance` takes the watermark. */
  readonly timed?: { readonly name: string; readonly time: WindowShape['time'] };
}

export interface OperatorSite {
  readonly module: ModuleWriter;
  /** Writes the code of everything that takes the node's rows. Only a node that updates gives a `kind`. */
  passOn(node: PlanNode, row: Row, writer: FunctionWriter, kind?: string): void;
}

/** The kind of every row of a node that only appends. */
export const INSERT = '0';

export function kindParameter(writer: FunctionWriter): string {
  return writer.parameter('kind', writer.ts('typed') && writer.runtime('RowKind'));
}

/** A length with separators, as a person would write it: 60_000. */
export function millis(value: number): string {
  return Math.abs(value) < 10_000 ? String(value) : String(value).replace(/\B(?=(\d{3})+$)/g, '_');
}

/** An object literal of the entries that are present. */
export function objectOf(entries: Readonly<Record<string, string | undefined | false>>): string {
  const present = Object.entries(entries).filter(([, code]) => code);
  return `{ ${present.map(([key, code]) => (key === code ? key : `${key}: ${code}`)).join(', ')} }`;
}

/** One of window_start, window_end and window_time, by its position among them. */
export function boundValue(
  position: number,
  window: WindowShape,
  start: string,
  end: string,
  writer: FunctionWriter,
): string {
  if (position < 2) return position ? end : start;
  const zone = writer.zoneOf(window);
  return writer.declare('window_time', zone ? `${zone}.toInstant(${end} - 1)` : `${end} - 1`);
}
