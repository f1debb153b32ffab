import type { SqlFunction } from './entry.js';

export const TEXT_SEARCH: readonly SqlFunction[] = [
  {
    names: ['POSITION', 'LOCATE'],
    usage: 'POSITION(part IN s [FROM start]), LOCATE(part, s[, start])',
    doc: 'Counts from 1, and is 0 if the part is not there.',
    examples: ["POSITION('b' IN s)", 'POSITION(t IN s)', "LOCATE('c', s, ti)", 'LOCATE(t, s, 2)'],
    takes: 'text text int?',
    code: (site, ...args) => site.run('positionInText', ...args),
  },
  {
    names: ['INSTR'],
    usage: 'INSTR(s, part[, start[, occurrence]])',
    doc: 'The same, and a negative `start` searches backwards.',
    examples: ['INSTR(s, t)', "INSTR(s, 'b', ti)", "INSTR(s, 'l', -1, 2)"],
    takes: 'text text int? int?',
    code: (site, ...args) => site.run('nthPositionInText', ...args),
  },
  {
    names: ['STARTSWITH', 'ENDSWITH'],
    usage: 'STARTSWITH(s, part), ENDSWITH(s, part)',
    doc: 'TRUE for an empty part.',
    examples: ['STARTSWITH(s, t)', "ENDSWITH(s, 'c')"],
    takes: 'text text',
    code: (site, text, part) =>
      `${site.receiver(text, 0)}.${site.call.name === 'ENDSWITH' ? 'endsWith' : 'startsWith'}(${part})`,
  },
  {
    names: ['SPLIT_INDEX'],
    usage: 'SPLIT_INDEX(s, separator, index)',
    doc: 'One piece, counted from 0. NULL if there are too few.',
    examples: ["SPLIT_INDEX(s, ',', 1)", 'SPLIT_INDEX(s, t, 0)', "SPLIT_INDEX(s, 'b', ti)"],
    takes: 'text text int',
    code: (site, ...args) => ({ orNull: site.run('splitIndexOf', ...args) }),
  },
  {
    names: ['SPLIT'],
    usage: 'SPLIT(s, separator)',
    doc: 'An array of the pieces, or of the characters if the separator is empty.',
    examples: ["SPLIT(s, ',')", 'SPLIT(s, t)'],
    takes: 'text text',
    code: (site, ...args) => site.run('splitText', ...args),
  },
  {
    names: ['IS_DIGIT', 'IS_ALPHA'],
    usage: 'IS_DIGIT(s), IS_ALPHA(s)',
    doc: 'Whether `s` is all digits, or all letters. FALSE if it is empty or NULL.',
    examples: ['IS_DIGIT(n)', 'IS_ALPHA(s)'],
    takes: 'text',
    takesNulls: true,
    code(site, text) {
      // Java tests each half of a character beyond 16 bits, and so fails it.
      const pattern = `/^(?:(?=[\\0-\\uffff])\\p{${site.call.name === 'IS_DIGIT' ? 'Nd' : 'L'}})+$/u`;
      return `${site.constant('pattern', pattern)}.test(${site.run('textOrEmpty', text)})`;
    },
  },
  {
    names: ['IS_DECIMAL'],
    usage: 'IS_DECIMAL(s)',
    doc: 'Whether `s` reads as a DOUBLE. FALSE if it is NULL.',
    examples: ['IS_DECIMAL(n)'],
    takes: 'text',
    takesNulls: true,
    code: (site, text) =>
      `${site.run('parseDouble', site.run('trimControls', site.run('textOrEmpty', text)))} !== undefined`,
  },
];
