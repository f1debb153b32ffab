/** What survives `JSON.stringify` and `JSON.parse` unchanged. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/**
 * Copies plain data into JSON. Whatever JSON lacks becomes an object with one key that names its kind, and so does
 * a plain object, so that no data can be taken for a tag.
 */
export function encodeState(value: unknown): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { number: '-0' };
    return Number.isFinite(value) ? value : { number: String(value) };
  }
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (value === undefined) return { undefined: null };
  if (Array.isArray(value)) return value.map(encodeState);
  if (value instanceof Map) return { map: [...(value as Map<unknown, unknown>)].map(encodeState) };
  if (value instanceof Set) return { set: [...(value as Set<unknown>)].map(encodeState) };
  if (value instanceof Uint8Array) return { bytes: [...value] };
  // Compared by depth and not with Object.prototype, which differs between realms such as jest's.
  const prototype: unknown = typeof value === 'object' ? Object.getPrototypeOf(value) : undefined;
  if (prototype === null || (prototype !== undefined && Object.getPrototypeOf(prototype) === null)) {
    return { object: Object.entries(value).map(encodeState) };
  }
  throw new TypeError(
    'a snapshot holds only plain data: an accumulator may not be a function or an instance of a class',
  );
}

export function decodeState(json: Json): unknown {
  if (json === null || typeof json !== 'object') return json;
  if (Array.isArray(json)) return (json as readonly Json[]).map(decodeState);
  const [tag, content = null] = Object.entries(json)[0] ?? [];
  switch (tag) {
    case 'number':
      return Number(content);
    case 'bigint':
      return BigInt(content as string);
    case 'undefined':
      return undefined;
    case 'map':
      return new Map(decodeState(content) as [unknown, unknown][]);
    case 'set':
      return new Set(decodeState(content) as unknown[]);
    case 'bytes':
      return Uint8Array.from(content as number[]);
    case 'object':
      return Object.fromEntries(decodeState(content) as [string, unknown][]);
    default:
      throw new TypeError('this snapshot is damaged');
  }
}

/** A Map key for an ARRAY, a ROW or bytes, which JavaScript would compare by identity. */
export function toStructuralKey(value: unknown): string {
  return JSON.stringify(encodeState(value));
}

export function fromStructuralKey(key: string): unknown {
  return decodeState(JSON.parse(key) as Json);
}
