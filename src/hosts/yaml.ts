import { CST, Lexer, Parser } from 'yaml';
import type { Span } from '../source/span.js';
import { lifted, type Item, type ItemReader } from './contents.js';
import { lineEndOf, sliceOf, type Embedding } from './embedding.js';
import { kindOfFile, type HostKind } from './file-kinds.js';
import { loneLiteral } from './quoting/margins.js';
import { backslashed, runsOf, unescaped } from './quoting/parts.js';
import { settingsIn } from './settings.js';
import { blanked, withSpansBlanked } from './blanking.js';
import { sqlItems, sqlOrStrays, straysInText } from './strays.js';

const NO_STATEMENT = 'its YAML value does not start with a statement';
const COMMENT = /(?<!\S)#.*/g;
/** A line that holds only a control tag of Helm or Jinja. */
const TEMPLATE_LINE = /^[ \t]*(?:\{%|\{\{-?[ \t]*(?:if|else|end|range|with|define)\b).*\}[ \t]*$/gm;
/** A line break that folding turns to a space. */
const FOLD = String.raw`\r?\n[ \t]*`;

/** Uses the concrete syntax tree, which has every scalar's source and also takes a Helm template's invalid YAML. */
export function yamlItems(text: string, readFile: ItemReader): Item[] {
  const lineEnd = lineEndOf(text);
  const items: Item[][] = [settingsIn(blanked(text, COMMENT))];
  const read: Span[] = [];
  // As in a ConfigMap, a key may be the name of the file that its block holds.
  const files = new Map<CST.Token, HostKind | undefined>();
  const parser = new Parser();
  const pending: (CST.Token | null | undefined)[] = [];
  for (const lexeme of new Lexer().lex(blanked(text, TEMPLATE_LINE))) pending.push(...parser.next(lexeme));
  pending.push(...parser.end());
  while (pending.length) {
    const token = pending.pop();
    if (token?.type === 'document') pending.push(token.value);
    else if (CST.isCollection(token)) {
      for (const { key, value } of token.items) {
        pending.push(key, value);
        if (CST.isScalar(key) && isLiteralBlock(value)) files.set(value, kindOfFile(key.source.replace(/["']/g, '')));
      }
    } else if (CST.isScalar(token) && /\s/.test(token.source)) {
      const scalar = scalarOf(text, token, lineEnd);
      read.push(scalar.toOuter({ start: 0, end: scalar.text.length }));
      const kind = files.get(token);
      if (kind === 'sql') items.push(sqlItems(scalar));
      else if (kind && kind !== 'yaml') items.push(lifted(readFile(scalar.text, kind), scalar));
      else items.push(sqlOrStrays(scalar, NO_STATEMENT));
    }
  }
  const rest = blanked(
    withSpansBlanked(
      text,
      read.sort((a, b) => a.start - b.start),
    ),
    COMMENT,
  );
  return [...items.flat(), ...straysInText(rest, 'the YAML around it is not valid')];
}

function isLiteralBlock(token: CST.Token | undefined): token is CST.BlockScalar {
  return token?.type === 'block-scalar' && token.props.some((part) => 'source' in part && part.source.startsWith('|'));
}

function scalarOf(text: string, token: CST.FlowScalar | CST.BlockScalar, lineEnd: string): Embedding {
  if (token.type === 'block-scalar') {
    const header = token.props.map((part) => ('source' in part ? part.source : '')).join('');
    const start = token.offset + header.length;
    const body = { start, end: start + token.source.trimEnd().length };
    // The indentation stays in the SQL, so new lines that follow it stay in the block.
    return header.startsWith('|') ? sliceOf(text, body) : foldedBlock(text, body, lineEnd);
  }
  const quote = token.type === 'scalar' ? '' : text.charAt(token.offset);
  const body = { start: token.offset + quote.length, end: token.offset + token.source.length - quote.length };
  const indent = /\n([ \t]*)\S/.exec(token.source)?.[1] ?? '';
  // With no comment, a folded line break may as well be read as a real one, which keeps the layout.
  const folds = token.source.includes('--') || !indent;
  const lineBreaks = folds ? `(?:${FOLD})+` : String.raw`\r?\n[ \t]{0,${indent.length}}`;
  const lineBreak = (folds ? lineEnd.repeat(2) : lineEnd) + indent;
  const read = (breaks: string): string => (folds ? '\n'.repeat(breaks.split('\n').length - 2) || ' ' : '\n');
  if (quote === '"') {
    const special = new RegExp(
      String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|${FOLD}|[^xuU])|${lineBreaks}`,
      'g',
    );
    const runs = runsOf(text, body, special, ([whole]) => (whole.startsWith('\\') ? unescaped(whole) : read(whole)));
    return loneLiteral(text, body, runs, {
      escape: (sql) => backslashed(sql, '"'),
      lineBreak: folds ? '\\n' : lineBreak,
    });
  }
  const special = new RegExp(lineBreaks + (quote && "|''"), 'g');
  const runs = runsOf(text, body, special, ([whole]) => (whole === "''" ? "'" : read(whole)));
  // A plain scalar cannot hold ": ", which new text has only in a comment.
  const escape = (sql: string): string => (quote ? sql.replaceAll("'", "''") : sql.replaceAll(': ', ', '));
  return loneLiteral(text, body, runs, { escape, lineBreak });
}

/** Folding matters only to a `--` comment, which then runs on over the lines after it. */
function foldedBlock(text: string, body: Span, lineEnd: string): Embedding {
  const block = sliceOf(text, body);
  if (!block.text.includes('--')) return block;
  const indent = /^( *)\S/m.exec(block.text)?.[1] ?? '';
  const fold = new RegExp(String.raw`\r?\n(?<=^${indent}\S.*\r?\n)${indent}(?=\S)`, 'gm');
  return loneLiteral(
    text,
    body,
    runsOf(text, body, fold, () => ' '),
    { escape: (sql) => sql, lineBreak: lineEnd },
  );
}
