import { firstAtOrAfter } from '../../source/span.js';
import { blanked, withSpansBlanked } from '../blanking.js';
import { lifted, type Item } from '../contents.js';
import type { Embedding } from '../embedding.js';
import type { LanguageName } from '../file-kinds.js';
import { embeddingOf } from '../quoting/write-back.js';
import { settingsIn } from '../settings.js';
import { groupWindowCalls, outlineOf, startsLikeSql } from '../sql-text.js';
import { sqlItems, stray, straysInText } from '../strays.js';
import { concatenationsOf, type Concatenation } from './concatenations.js';
import { formatted } from './formats.js';
import { LANGUAGES } from './languages.js';
import { pythonAggregatesIn } from './python-aggregates.js';
import { mindingValues, valuesIn } from './spliced-values.js';
import { Program } from './tokens.js';
import { UsageFinder, type Usage } from './usage.js';

/** A string that is no whole statement, and why. */
interface Fragment {
  readonly string: Embedding;
  readonly reason: string;
}

const ONE_STRING = 'write the statement as one string or one concatenation, and migrate again';
/** Two words that no clause starts with, as in "Try GROUP BY TUMBLE(…) here". */
const SENTENCE = /^\s*(?!(?:SELECT|FROM|WHERE|GROUP|BY|AND|OR|AS|ON|JOIN|LEFT|INNER|UNION)\b)\p{L}+:?\s+[\p{L}`'"]/iu;

export function programItems(text: string, name: LanguageName): Item[] {
  const program = new Program(text, LANGUAGES[name]);
  const strings = concatenationsOf(program)
    .filter((concatenation) => !isDocstring(program, concatenation))
    .map((concatenation) => ({ concatenation, plain: embeddingOf(text, concatenation.parts) }));
  const finder = new UsageFinder(
    program,
    strings.map(({ plain }) => plain.text),
  );

  const values = valuesIn(program, strings);
  const fragments: Fragment[] = [];
  const statements = strings.flatMap(({ concatenation, plain }) => {
    const isSql = startsLikeSql(outlineOf(plain.text.replaceAll('%n', '\n')).bare);
    const matters = isSql || /tumble|hop|session|group/i.test(plain.text);
    const { formats, extendedBy, handedOn, view, isTemplate }: Usage = matters
      ? finder.usageOf(concatenation)
      : { formats: [] };
    if (extendedBy) fragments.push({ string: plain, reason: `its statement is put together with ${extendedBy}` });
    else if (concatenation.partlyChanged) {
      fragments.push({ string: plain, reason: 'a call changes only one piece of its concatenation' });
    } else if (isSql) {
      const facts = { inProgram: true, view, isTemplate, handedOn };
      return sqlItems(mindingValues(formatted(program, concatenation.parts, formats), values), facts);
    } else if (!SENTENCE.test(plain.text) || /\bSELECT\b/.test(plain.text)) {
      fragments.push({ string: plain, reason: 'its string does not start with a statement' });
    }
    return [];
  });
  const code = withSpansBlanked(text, program.comments);
  const outsideStrings = withSpansBlanked(
    code,
    program.tokens.filter(({ string }) => string),
  );
  return [
    ...settingsIn(code, true),
    ...(name === 'python' ? pythonAggregatesIn(code) : []),
    ...statements,
    ...straysIn(fragments),
    ...straysInText(outsideStrings, 'it is in no string that wsqlc can find'),
  ];
}

/** Python's stand-in for a block comment. */
function isDocstring(program: Program, { first, last, parts }: Concatenation): boolean {
  const alone = parts.length === 1 && program.tokens[first]?.parent === -1;
  return Boolean(program.language.isPython) && alone && program.startsLine(first) && program.startsLine(last + 1);
}

/** The fragments are searched as one text, since a call can run on from one to the next. */
function straysIn(fragments: readonly Fragment[]): Item[] {
  let text = '';
  const placed = fragments.map((fragment) => {
    const at = text.length;
    text += `${blanked(fragment.string.text, /--.*|\/\*[^]{0,500}?\*\//g)} `;
    return { ...fragment, at };
  });
  return groupWindowCalls(text).flatMap((call) => {
    const home = placed[firstAtOrAfter(placed, call.start + 1, ({ at }) => at) - 1];
    if (!home) return [];
    const local = { ...call, start: call.start - home.at, end: call.end - home.at };
    return lifted([stray(local, home.reason, ONE_STRING)], home.string);
  });
}
