import type { ProgramTable } from '../compiler/program.js';
import { InputError } from '../formats/problems.js';

/** A datagen table's options. It remembers which were asked for, since Flink refuses any other. */
export class DatagenOptions {
  private readonly asked = new Set<string>();

  constructor(private readonly table: ProgramTable) {}

  /** `parse` gives undefined for a value that is not `wanted`. */
  read<Value>(key: string, wanted: string, parse: (text: string) => Value | undefined): Value | undefined {
    this.asked.add(key);
    const text = this.table.options.get(key);
    return text === undefined ? undefined : (parse(text.trim()) ?? this.refuse(key, `is '${text}', not ${wanted}`));
  }

  count(key: string, least: number): number | undefined {
    const parse = (text: string): number | undefined => (/^\d+$/.test(text) && +text >= least ? +text : undefined);
    return this.read(key, `a whole number from ${least}`, parse);
  }

  passOver(prefix: string): void {
    for (const key of this.table.options.keys()) if (key.startsWith(prefix)) this.asked.add(key);
  }

  refuseUnasked(): void {
    const key = [...this.table.options.keys()].find((key) => key.startsWith('fields.') && !this.asked.has(key));
    if (key !== undefined) this.refuse(key, "names no column, or does not fit its column's type and kind");
  }

  refuse(key: string, problem: string): never {
    throw new InputError(`table ${this.table.name}: '${key}' ${problem}`);
  }
}
