import type { Job } from '../job.js';
import { KeyedState } from './keyed-state.js';
import { retracts, type RowKind } from './kinds.js';

export interface LookupJoinOptions<Left, Right> {
  /** How many values make a key. */
  readonly parts: number;
  readonly keepsLeft?: boolean;
  matches(left: Left, right: Right): boolean;
  /** For a table whose rows can be taken back. */
  same?(a: Right, b: Right): boolean;
  emit(kind: RowKind, left: Left, right: Right | null): void;
}

/** Joins each left row at once with what a table holds. A later change of the table changes no result. */
export class LookupJoin<Left, Right> {
  readonly key: unknown[];
  private readonly state: KeyedState<Right[]>;
  private readonly options: LookupJoinOptions<Left, Right>;

  constructor(job: Job, options: LookupJoinOptions<Left, Right>) {
    this.options = options;
    this.state = new KeyedState(job, options);
    this.key = this.state.key;
  }

  addRight(kind: RowKind, row: Right): void {
    const rows = this.state.get() ?? [];
    if (!retracts(kind)) rows.push(row);
    else {
      const index = rows.findIndex((kept) => this.options.same?.(kept, row));
      if (index >= 0) rows.splice(index, 1);
    }
    if (rows.length > 0) this.state.set(rows);
    else this.state.delete();
  }

  /** `found` is what a function gave for the row's key. Without it, the table's own rows count. */
  addLeft(kind: RowKind, left: Left, found: readonly Right[] | undefined): void {
    const { options } = this;
    const partners = (found ?? this.state.get() ?? []).filter((right) => options.matches(left, right));
    for (const right of partners) options.emit(kind, left, right);
    if (partners.length === 0 && options.keepsLeft) options.emit(kind, left, null);
  }
}

/** The function that stands in for a table, if one was given. */
export function lookupFunctionOf<Functions extends object, Name extends keyof Functions & string>(
  functions: Functions,
  name: Name,
): Functions[Name] | undefined {
  const supplied = Object.hasOwn(functions, name) ? functions[name] : undefined;
  if (supplied === undefined || typeof supplied === 'function') return supplied;
  throw new TypeError(`${name} is a table that is looked up, so the functions given can have it only as a function`);
}
