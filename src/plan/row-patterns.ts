import type { MatchRecognize, PatternPart } from '../syntax/tree/index.js';
import { invalid, unsupported, type Planning } from './context.js';
import type { Match, MatchVariable } from './ordered-nodes.js';

/** Each counted row is a state of its own. */
const MOST_COUNTED = 10_000;

const REFUSED_SYMBOLS: Readonly<Record<string, string>> = {
  '|': 'Flink has no alternatives in a pattern',
  PERMUTE: 'Flink has no PERMUTE in a pattern',
  '{': 'Flink takes {n}, {n,} and {n,m} after one variable, and has no {- … -}',
};

/** The variables of a PATTERN, in their order. */
export function variablesOf({ pattern, ...source }: MatchRecognize, { warn }: Planning): MatchVariable[] {
  const variables: MatchVariable[] = [];
  let place: PatternPart | undefined;
  for (const part of pattern) {
    if (part.kind === 'patternVariable') {
      if (variables.some(({ name }) => name === part.name.name))
        invalid(part.name, `Flink takes a variable once in a pattern, and ${part.name.name} is there twice`, {
          fix: 'give this one a name and a definition of its own',
        });
      const variable = variableOf(part);
      if (variables.at(-1)?.greedy && variable.least === 0 && (variable.most === 1 || variable.most === Infinity))
        invalid(part, 'Flink refuses ? and * just after a greedy quantifier', {
          fix: 'make the quantifier before it reluctant, with ?',
        });
      variables.push(variable);
      place = part;
    } else if (part.symbol === '^' || part.symbol === '$')
      warn({ span: part, message: `Flink ignores ${part.symbol} in a pattern, and so does a pipeline` });
    else if (/^[*+?]$/.test(part.symbol)) invalid(part, 'Flink takes a quantifier only after one variable');
    else if (part.symbol !== '(' && part.symbol !== ')')
      invalid(part, REFUSED_SYMBOLS[part.symbol] ?? 'a variable is expected here');
  }
  if (!place || variables.every(({ least }) => least === 0))
    invalid(place ?? source, 'Flink refuses a pattern that can match no row', { fix: 'require one of its variables' });
  if (variables.at(-1)?.greedy)
    invalid(place, 'Flink refuses a greedy quantifier at the end of a pattern', {
      fix: 'make it reluctant with ?, or add a variable for the row that ends it',
    });
  return variables;
}

function variableOf({ name: { name }, quantifier }: PatternPart & { kind: 'patternVariable' }): MatchVariable {
  if (!quantifier) return { name, least: 1, most: 1, greedy: false };
  const { least, most = Infinity, reluctant } = quantifier;
  if (least === undefined) invalid(quantifier, 'Flink needs the lower count', { fix: 'write 0 before the comma' });
  if (most < Math.max(least, 1)) invalid(quantifier, 'the upper count must be at least 1, and at least the lower');
  if ((most === Infinity ? least : most) > MOST_COUNTED)
    unsupported(quantifier, `a count of more than ${MOST_COUNTED} is past the limit`);
  const isOptional = least === 0 && most === 1;
  if (isOptional && reluctant) invalid(quantifier, 'Flink has no reluctant optional variable');
  return { name, least, most, greedy: !reluctant && !isOptional && least !== most };
}

export function skipOf({ skip }: MatchRecognize, variables: readonly MatchVariable[]): Pick<Match, 'skip' | 'target'> {
  if (!skip?.variable) return { skip: skip?.to ?? 'next' };
  const { parts } = skip.variable;
  const target = parts.length > 1 ? -1 : variables.findIndex(({ name }) => name === parts[0].name);
  if (target < 0) invalid(skip.variable, 'this is no variable of the pattern');
  return { skip: skip.to, target };
}
