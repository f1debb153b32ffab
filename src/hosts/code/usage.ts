import { append } from '../../source/lists.js';
import { firstAtOrAfter, type Span } from '../../source/span.js';
import { operandEnd, operandStart, whitespaceCallsEnd, type Concatenation } from './concatenations.js';
import type { Program } from './tokens.js';

/** A call that fills a string's placeholders. */
export interface FormatCall {
  readonly style: 'percent' | 'braces';
  readonly arguments: readonly Span[];
  /** For Python's `%`, whose right side is a tuple or one bare value. */
  readonly operand?: 'tuple' | 'bare';
  /** Whether the string reaches it through a variable that other files may fill too. */
  shared?: boolean;
}

/** What the program does with a string. */
export interface Usage {
  readonly formats: FormatCall[];
  /** How more text is added to it, if any is. */
  extendedBy?: string;
  /** Whether a call that wsqlc does not follow, such as `replace`, fills in parts of it. */
  isTemplate?: boolean;
  /** Whether it has been made a Table, whose text can no longer grow. */
  isTable?: boolean;
  /** Whether another string or the Table API builds a query on it, or its Table goes where it cannot be followed. */
  handedOn?: boolean;
  /** The name under which its query is registered. */
  view?: string;
}

const BUILDERS = /^(?:append|concat|StringBuilder|StringBuffer|write|add|extend)$/;
const PASSING_CALLS = /^(?:dedent|sqlQuery|sql_query)$/;
const TEMPLATE_CALLS = /format|template|replace|substitute|render|^sub$/i;
/** What may be done with a Table that leaves its rows and its plan alone. */
const TABLE_METHODS =
  /^(?:select|as|alias|execute\w*|insert_?into|explain|print\w*|get_?(?:resolved_?)?schema|to_?(?:\w+_?stream|pandas))$/i;
const TABLE_SINKS = /^(?:to_?\w+_?(?:stream|set)|add_?insert|insert_?into|explain)$/i;
const PROJECTIONS = /^(?:select|as|alias)$/;
const REGISTRATIONS = /^(?:createTemporaryView|create_temporary_view|registerTable|register_table)$/;
const CONTINUES_QUERY = /^\s*(?:[,<>=]|\$\{|(?:HAVING|AND|OR|ORDER|LIMIT|UNION)\b)/i;
/** Keeps the time linear in a file that uses one name for every string. */
const MOST_MENTIONS = 40;

/** Follows strings through the calls around them and the variables that hold them. */
export class UsageFinder {
  private readonly callStarts = new Map<number, number>();
  /** The mentions that the search for one string has seen. */
  private readonly visited = new Set<number>();
  private readonly mentions = new Map<string, number[]>();
  /** For each variable that a string takes in, the texts that follow it there. */
  private readonly followers = new Map<string, string[]>();

  constructor(
    private readonly program: Program,
    texts: readonly string[],
  ) {
    program.tokens.forEach(({ text, isWord }, index) => isWord && append(this.mentions, text, index));
    for (const text of texts) {
      for (const { 0: whole, 1: name = '', index } of text.matchAll(/\$\{(?:this\.|self\.)?(\w+)\}/g)) {
        append(this.followers, name, text.slice(index + whole.length, index + 400));
      }
    }
  }

  usageOf({ first, last }: Concatenation): Usage {
    const usage: Usage = { formats: [] };
    this.visited.clear();
    this.follow(first, last, usage, 3);
    return usage;
  }

  private follow(from: number, to: number, usage: Usage, hops: number): void {
    const { program } = this;
    if (this.visited.has(from) || this.visited.size > MOST_MENTIONS * 4) return;
    this.visited.add(from);
    let [first, last] = [from, to];
    for (let wider = this.widen(first, last, usage); wider; wider = this.widen(first, last, usage))
      [first, last] = wider;
    const parent = program.tokens[first]?.parent ?? -1;
    const callee = program.textAt(parent) === '(' ? program.textAt(parent - 1) : '';
    const method = program.textAt(last + 1) === '.' ? program.textAt(last + 2) : '';
    usage.isTemplate ||= TEMPLATE_CALLS.test(callee) || TEMPLATE_CALLS.test(method);
    if (usage.isTable && this.leavesSight(first, last, callee, hops)) usage.handedOn = true;
    else if (program.textAt(first - 1) === '+=' || program.textAt(last + 1) === '+=') usage.extendedBy = '+=';
    else if (BUILDERS.test(callee) && this.isBuilderCall(parent, callee)) usage.extendedBy = callee;
    else if (/^(?:concat|append|plus)$/.test(method)) usage.extendedBy = method;
    else if (this.isJoined(parent)) usage.extendedBy = 'join';
    else if (REGISTRATIONS.test(callee) && first > parent + 2) {
      const name = first === parent + 3 ? program.tokens[parent + 1]?.string : undefined;
      usage.view = name && /^\w+$/.exec(program.sourceOf(name.body))?.[0];
      // The queries that read it cannot be found.
      usage.handedOn ||= usage.view === undefined;
    } else if (program.textAt(first - 1) === '=' && hops > 0) this.followVariable(first - 2, last, usage, hops - 1);
  }

  /** The next larger expression that still stands for the same SQL. */
  private widen(first: number, last: number, usage: Usage): [number, number] | undefined {
    const { program } = this;
    const { tokens, language } = program;
    const tidied = whitespaceCallsEnd(program, last);
    if (tidied > last) return [first, tidied];
    const method = program.textAt(last + 1) === '.' ? program.textAt(last + 2) : '';
    const callEnd = tokens[last + 3]?.partner;
    if (/^(?:format|formatted|format_map|replace|replaceAll)$/.test(method) && callEnd !== undefined) {
      const style = language.isPython ? 'braces' : 'percent';
      if (method.startsWith('format')) usage.formats.push({ style, arguments: this.argumentsOf(last + 3) });
      else usage.isTemplate = true;
      return [first, Math.max(callEnd, last + 3)];
    }
    if (language.isPython && program.textAt(last + 1) === '%') {
      const end = operandEnd(program, last + 2);
      const isTuple = program.textAt(last + 2) === '(' && tokens[last + 2]?.partner === end;
      const values = isTuple ? this.argumentsOf(last + 2) : [program.spanOf(last + 2, end)];
      usage.formats.push({ style: 'percent', arguments: values, operand: isTuple ? 'tuple' : 'bare' });
      return [first, end];
    }
    const open = tokens[first]?.parent ?? -1;
    const close = tokens[open]?.partner;
    if (program.textAt(open) !== '(' || close === undefined) return undefined;
    const callee = tokens[open - 1]?.isWord ? program.textAt(open - 1) : 'return';
    const start = (): number => this.callStart(open - 1);
    if (callee === 'format' && program.textAt(open - 3) === 'String') {
      // A locale may come first.
      if (first - open > 12) return undefined;
      const all = this.argumentsOf(open);
      const position = all.slice(0, 2).findIndex((argument) => argument.start === tokens[first]?.start);
      if (position < 0 || (position === 1 && !/Locale/.test(program.textAt(open + 1)))) return undefined;
      usage.formats.push({ style: 'percent', arguments: all.slice(position + 1) });
      return [start(), close];
    }
    if (open !== first - 1 || close !== last + 1) return undefined;
    if (callee === 'return') return [open, close];
    usage.isTable ||= /^sql_?query$/i.test(callee);
    return PASSING_CALLS.test(callee) ? [start(), close] : undefined;
  }

  private followVariable(target: number, last: number, usage: Usage, hops: number): void {
    const { program } = this;
    const name = program.textAt(
      program.textAt(target - 1) === ':' && !program.startsLine(target) ? target - 2 : target,
    );
    const [holdsTable, direct] = [usage.isTable, usage.formats.length];
    const all = this.mentions.get(name) ?? [];
    const next = firstAtOrAfter(all, last + 1, (index) => index);
    const isAssigned = (index: number): boolean => program.textAt(index + 1) === '=';
    let reassigned = false;
    for (const index of all.slice(next, next + MOST_MENTIONS)) {
      if (isAssigned(index) && program.textAt(index + 2) !== name) reassigned = true;
      if (reassigned) break;
      if (!isAssigned(index)) this.follow(index, index, usage, hops);
    }
    // A constant may be used above the line that gives its value.
    const earlier = next > MOST_MENTIONS ? [] : all.slice(0, next).filter((index) => index < target - 2);
    if (!earlier.some(isAssigned)) for (const index of earlier) this.follow(index, index, usage, hops);
    if (!this.isLocal(target)) for (const call of usage.formats.slice(direct)) call.shared = true;
    if (usage.view !== undefined) return;
    for (const after of this.followers.get(name)?.slice(0, MOST_MENTIONS) ?? []) {
      if (holdsTable || /^\s*\)/.test(after)) usage.handedOn = true;
      else if (CONTINUES_QUERY.test(after)) usage.extendedBy = '+';
    }
  }

  /** Whether a Table is used in any way but to be run, written, registered or put in a variable that is followed. */
  private leavesSight(first: number, last: number, callee: string, hops: number): boolean {
    const { program } = this;
    let at = last;
    for (; program.textAt(at + 1) === '.'; at = Math.max(at + 2, program.tokens[at + 3]?.partner ?? 0)) {
      const method = program.textAt(at + 2);
      if (!PROJECTIONS.test(method)) return !TABLE_METHODS.test(method);
    }
    const before = program.textAt(first - 1);
    if (before === '(' || before === ',')
      return !TABLE_SINKS.test(callee) && !(REGISTRATIONS.test(callee) && at === last);
    return before === '=' ? hops === 0 : before === 'return' || before === '->' || before === '=>' || before === '+';
  }

  /** The first token of a chain of calls. Each link is remembered, so a long chain is walked once. */
  private callStart(callee: number): number {
    const start = operandStart(this.program, callee, this.callStarts);
    this.callStarts.set(callee, start);
    return start;
  }

  /** A private field, or a variable of a function. */
  private isLocal(name: number): boolean {
    const { text, tokens, language } = this.program;
    const start = tokens[name]?.start ?? 0;
    const line = /.*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0] ?? '';
    if (language.isPython) return /^\s+$/.test(line) && /^[a-z]/.test(this.program.textAt(name));
    return /\bprivate\b/.test(line) || this.program.textAt((tokens[name]?.parent ?? 0) - 1) === ')';
  }

  /** `list.add(sql)` keeps the statement whole, unless the program joins the list. */
  private isBuilderCall(open: number, callee: string): boolean {
    const isList = /^(?:add|extend|write)$/.test(callee) || (callee === 'append' && this.program.language.isPython);
    return !isList || (this.mentions.has('join') && this.isJoinedLater(this.program.textAt(open - 3)));
  }

  /** Whether the bracket holds the arguments of `join`, or a list that is joined. */
  private isJoined(open: number): boolean {
    const { program } = this;
    const close = program.tokens[open]?.partner ?? -1;
    if (program.textAt(open - 1) === 'join' || /^(?:mkString|joinToString)$/.test(program.textAt(close + 2)))
      return true;
    if (program.textAt(open) === '{') return false;
    const outer = program.tokens[open]?.parent ?? -1;
    if (program.textAt(outer) === '(' && program.textAt(outer - 1) === 'join') return true;
    return program.textAt(open - 1) === '=' && this.isJoinedLater(program.textAt(open - 2));
  }

  private isJoinedLater(list: string): boolean {
    const { program } = this;
    const mentions = this.mentions.get(list)?.slice(0, MOST_MENTIONS) ?? [];
    return mentions.some((index) => program.textAt((program.tokens[index]?.parent ?? 0) - 1) === 'join');
  }

  private argumentsOf(open: number): Span[] {
    const { program } = this;
    const close = program.tokens[open]?.partner ?? open;
    const spans: Span[] = [];
    for (let index = open + 1, start = index; index <= close; index++) {
      if (index < close && program.textAt(index) !== ',') {
        index = Math.max(index, program.tokens[index]?.partner ?? index);
        continue;
      }
      if (index > start) spans.push(program.spanOf(start, index - 1));
      start = index + 1;
    }
    return spans;
  }
}
