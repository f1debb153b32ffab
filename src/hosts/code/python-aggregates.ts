import type { Item } from '../contents.js';

const REGISTRATION =
  /\b(?:create_temporary_(?:system_)?function|register_function)\(\s*(?:\w+\s*=\s*)?(?:["'](\w+)["']|[^,\n]{1,200})\s*,\s*(?:\w+\s*=\s*)?([\w.]+)/g;
const SCALAR = /\b(\w+)\s*=\s*udt?f\(|@udt?f\b[^@]{0,500}?\bdef\s+(\w+)/g;
/** What a computed name may be: a word in quotes, or the Python name of an aggregate. */
const POSSIBLE_NAME = /["'](\w+)["']|\b(\w+)\s*=\s*udaf\(|@udaf\b[^@]{0,500}?\bdef\s+(\w+)/g;

/** The functions that a PyFlink program registers, but for those that it shows to be no aggregates. */
export function pythonAggregatesIn(code: string): Item[] {
  const scalars = new Set(['udf', 'udtf', ...namesIn(code, SCALAR)]);
  const registrations = [...code.matchAll(REGISTRATION)].filter((match) => !scalars.has(match[2] ?? ''));
  const computed = registrations.find(([, name]) => name === undefined);
  return registrations.flatMap((match) => {
    const { 0: whole, 1: own, index } = match;
    const names = own === undefined ? (match === computed ? calledNames(code) : []) : [own];
    return names.map((name): Item => ({
      kind: 'pythonAggregate',
      span: { start: index, end: index + whole.length },
      name,
    }));
  });
}

function calledNames(code: string): string[] {
  const called = new Set(namesIn(code.toLowerCase(), /\b(\w+)\s*\(/g));
  return [...new Set(namesIn(code, POSSIBLE_NAME))].filter((name) => called.has(name.toLowerCase()));
}

function namesIn(code: string, pattern: RegExp): string[] {
  return [...code.matchAll(pattern)].map((match) => match.slice(1).find(Boolean) ?? '');
}
