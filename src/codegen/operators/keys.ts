import { isApproximate, isComposite } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { FunctionWriter } from '../function-writer.js';

/** A value as a Map key. Most are their own. */
export function toKey(code: string, type: SqlType, writer: FunctionWriter): string {
  if (!isComposite(type) && !isApproximate(type)) return code;
  return writer.declare(
    `${code} key`,
    `${writer.runtime(isApproximate(type) ? 'toFloatKey' : 'toStructuralKey')}(${code})`,
  );
}

export function fromKey(code: string, type: SqlType, writer: FunctionWriter): string {
  if (isApproximate(type)) return writer.declare(`${code} value`, `${writer.runtime('fromFloatKey')}(${code})`);
  if (!isComposite(type)) return code;
  return writer.declare(
    `${code} value`,
    `${writer.runtime('fromStructuralKey')}(${code})${writer.ts(` as ${writer.typeOf(type)}`)}`,
  );
}

export function keyType(type: SqlType, writer: FunctionWriter): string {
  if (isApproximate(type)) return `${writer.typeOf(type)} | '-0'`;
  return isComposite(type) ? 'string' : writer.typeOf(type);
}

/** Values by several keys, as maps inside maps, so that a row builds no key. With no keys it is the one value. */
export interface KeyedShape {
  readonly keys: readonly { readonly name: string; readonly type: SqlType }[];
  readonly leafType: string;
  readonly newLeaf: string;
}

export function keyedType({ keys, leafType }: KeyedShape, writer: FunctionWriter): string {
  return keys.reduceRight((inner, { type }) => `Map<${keyType(type, writer)}, ${inner}>`, leafType);
}

export function newKeyed({ keys, newLeaf }: KeyedShape): string {
  return keys.length ? 'new Map()' : newLeaf;
}

/** Writes the code that finds a leaf, or adds it. Returns its variable. */
export function findLeaf(
  root: string,
  shape: KeyedShape,
  keys: readonly string[],
  leafName: string,
  writer: FunctionWriter,
): string {
  return keys.reduce((map, key, depth) => {
    const next = shape.keys[depth + 1];
    const found = writer.name(next ? `by ${next.name}` : leafName);
    writer.line(`let ${found} = ${map}.get(${key});`);
    writer.line(`if (${found} === undefined) ${map}.set(${key}, (${found} = ${next ? 'new Map()' : shape.newLeaf}));`);
    return found;
  }, root);
}

/** Writes loops over all leaves. The keys that `writeInside` gets are in their key form. */
export function forEachLeaf(
  root: string,
  shape: KeyedShape,
  leafName: string,
  writer: FunctionWriter,
  writeInside: (leaf: string, keys: readonly string[]) => void,
): void {
  const descend = (map: string, keys: readonly string[]): void => {
    const own = shape.keys[keys.length];
    if (!own) return writeInside(map, keys);
    const next = shape.keys[keys.length + 1];
    const [key, value] = [writer.name(own.name), writer.name(next ? `by ${next.name}` : leafName)];
    const head = (isRead: (name: string) => boolean): string => {
      if (!isRead(value)) return `for (const ${isRead(key) ? key : `_${key}`} of ${map}.keys())`;
      return isRead(key) ? `for (const [${key}, ${value}] of ${map})` : `for (const ${value} of ${map}.values())`;
    };
    writer.block(head, () => descend(value, [...keys, key]));
  };
  descend(root, []);
}
