import type { DataType } from '../syntax/tree/index.js';

/** A nullable type as SQL. Undefined if a part of it is not known well enough to write. */
export function typeText(type: DataType, keyword: (word: string) => string = (word) => word): string | undefined {
  const inner = (part: DataType): string | undefined => {
    const text = typeText(part, keyword);
    return text && part.notNull ? `${text} ${keyword('NOT NULL')}` : text;
  };
  const angled = (name: string, parts: (string | undefined)[]): string | undefined =>
    parts.includes(undefined) ? undefined : `${keyword(name)}<${parts.join(', ')}>`;
  switch (type.kind) {
    case 'scalar':
      if (!/^(?!RAW$)\w+$/.test(type.name) || type.parameters.some(Number.isNaN)) return undefined;
      return keyword(type.name) + (type.parameters.length ? `(${type.parameters.join(', ')})` : '');
    case 'array':
    case 'multiset':
      return angled(type.kind.toUpperCase(), [inner(type.element)]);
    case 'map':
      return angled('MAP', [inner(type.key), inner(type.value)]);
    case 'row':
      return angled(
        'ROW',
        type.fields.map((field) => {
          const text = inner(field.type);
          return text && `\`${field.name.name.replaceAll('`', '``')}\` ${text}`;
        }),
      );
  }
}
