import { unsupported } from '../placing.js';
import { numberOfLiteral, operandsOfScalar, type Scalar } from '../scalar.js';
import type { CodeSite, SqlFunction } from './entry.js';

function readsRow(scalar: Scalar): boolean {
  return scalar.kind === 'input' || operandsOfScalar(scalar).some(readsRow);
}

/** Flink folds a constant into a literal, which then seeds one sequence and not each row's. */
function checkSeed(seed: Scalar | undefined): void {
  if (seed && seed.kind !== 'literal' && !readsRow(seed))
    unsupported('A constant seed must be a literal', 'write its value');
}

function generator(site: CodeSite, seed: string | undefined): string {
  if (seed === undefined) return site.chance();
  const literal = numberOfLiteral(site.call.args[0]);
  return literal === undefined ? site.run('javaRandomOf', seed) : site.chance(literal);
}

export const CHANCE: readonly SqlFunction[] = [
  {
    names: ['RAND'],
    usage: 'RAND([seed])',
    doc: "From 0 up to 1. With a seed it gives Flink's own numbers; without, the pipeline's `seed` decides.",
    examples: ['RAND()', 'RAND(42)', 'RAND(i)'],
    takes: 'int?',
    lower(call, seed?: Scalar) {
      checkSeed(seed);
      return call.returns();
    },
    code: (site, seed?: string) => `${generator(site, seed)}.nextDouble()`,
  },
  {
    names: ['RAND_INTEGER'],
    usage: 'RAND_INTEGER([seed, ]bound)',
    doc: 'The same, as an INT from 0 up to the bound.',
    examples: ['RAND_INTEGER(10)', 'RAND_INTEGER(-7, 1000)', 'RAND_INTEGER(3, 64)', 'RAND_INTEGER(i, 1500000000)'],
    takes: 'int int?',
    lower(call, first, second?: Scalar) {
      checkSeed(second && first);
      return call.returns();
    },
    code: (site, first, second?: string) =>
      site.run('randomInteger', generator(site, second && first), second ?? first),
  },
  {
    names: ['UUID'],
    usage: 'UUID()',
    doc: 'A version 4 UUID. It is not fit to be a secret.',
    examples: ['UUID()'],
    takes: '',
    code: (site) => site.run('randomUuid', site.chance()),
  },
];
