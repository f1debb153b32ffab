import type { Edit } from '../../source/edits.js';
import { CannotEdit, type Embedding } from '../embedding.js';
import { JoinedText, offsetIn, type PlacedRun } from './joined-text.js';
import type { Part, Quoting } from './parts.js';

/** How a host puts literals together. */
export interface Joining {
  /** What joins two literals on one line. */
  readonly operator: string;
  /** The comments that may stand between the parts. Global. */
  readonly comments?: RegExp;
  /** What joins two literals on two lines, if the parts do not show it. */
  readonly lineJoint?: string;
}

interface Place {
  readonly offset: number;
  readonly part: number;
}

const PLACEHOLDER_OR_BREAK = /(\$\{[^{}]*\}|\r?\n)/;

export function embeddingOf(host: string, parts: readonly Part[], joining: Joining = { operator: '' }): Embedding {
  const joined = new JoinedText(host, parts);
  let writer: Writer | undefined;
  return {
    text: joined.text,
    toOuter: (span) => joined.toHost(span),
    lift(edits) {
      // A cell is asked once for each string in it, so its writer is kept.
      writer ??= new Writer(joined, joining);
      return writer.write(merged(edits));
    },
  };
}

/** Edits that touch become one, since each alone might choose another side of a joint. */
function merged(edits: readonly Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = result.at(-1);
    if (last?.end !== edit.start) result.push(edit);
    else result[result.length - 1] = { start: last.start, end: edit.end, text: last.text + edit.text };
  }
  return result;
}

/** Turns edits of the joined text into edits of the host. */
class Writer {
  /** The literals that become interpolated strings, with their new quoting. */
  private readonly promoted = new Map<number, Quoting>();
  private readonly holes = new Map<string, PlacedRun>();
  /** For each part, the nearest joint with a line break in it. */
  private readonly lineJoints: (string | undefined)[] = [];

  constructor(
    private readonly joined: JoinedText,
    private readonly joining: Joining,
  ) {
    for (const run of joined.runs)
      if (run.hole && run.text.trim() && !this.holes.has(run.text)) this.holes.set(run.text, run);
    const joints = joined.parts.map((_, index) => this.lineJointAfter(index));
    let nearest = joints.find((joint) => joint !== undefined) ?? joining.lineJoint;
    for (const joint of joints) this.lineJoints.push((nearest = joint ?? nearest));
  }

  write(edits: readonly Edit[]): Edit[] {
    this.promoted.clear();
    const placed = edits.map((edit) => ({ text: edit.text, ends: this.endsOf(edit) }));
    const promotions = placed.flatMap(({ text, ends }) => (ends ? this.promote(ends[0].part, text) : []));
    return [...promotions, ...placed.map(({ text, ends }) => (ends ? this.replace(...ends, text) : this.append(text)))];
  }

  /** None for an insertion after a last operand that is no literal. */
  private endsOf({ start, end }: Edit): [Place, Place] | undefined {
    const [ahead, behind] = [this.placeBefore(start), this.placeAfter(start)];
    // New text goes with the word that it touches.
    const from = start < end || /\s/.test(this.joined.text.charAt(start - 1)) ? (ahead ?? behind) : (behind ?? ahead);
    const to = start < end ? (this.placeAfter(end) ?? this.placeBefore(end)) : from;
    if (from && to) return [from, to];
    if (start === this.joined.text.length) return undefined;
    throw new CannotEdit('the change would fall at a value that the program splices in');
  }

  /** Turns "…" into f"…" if it is to take an interpolation, and nothing in it would change its meaning. */
  private promote(part: number, text: string): Edit[] {
    const [literal, own] = [this.joined.parts[part], this.quotingOf(part)];
    const hole = text
      .split(PLACEHOLDER_OR_BREAK)
      .map((piece) => this.holes.get(piece))
      .find((run) => run?.hole === 'interpolation');
    if (!hole || !literal || own.interpolates) return [];
    const home = this.quotingOf(hole.part);
    const risky = own.close.length > 1 ? /[{}$%\\]/ : /[{}$%]|\\"/;
    if (home.open.slice(1) !== own.open || home.close !== own.close) return [];
    if (risky.test(this.joined.host.slice(literal.start, literal.end))) return [];
    this.promoted.set(part, { ...home, lineBreak: own.lineBreak });
    return [{ start: literal.start, end: literal.start, text: home.open.charAt(0) }];
  }

  private append(text: string): Edit {
    const { parts } = this.joined;
    const [model, end] = [parts.findLastIndex(({ kind }) => kind === 'literal'), parts.at(-1)?.end ?? 0];
    const { open, close } = this.quotingOf(model);
    return { start: end, end, text: ` + ${open}${this.encode(text, model)}${close}` };
  }

  /** Of the joints that a replacement crosses, their comments remain, and a change of quotes. */
  private replace(from: Place, to: Place, sql: string): Edit {
    const [first, last] = [this.quotingOf(from.part), this.quotingOf(to.part)];
    const [start, text] = [from.offset, this.encode(sql, from.part)];
    const joints = Array.from({ length: to.part - from.part }, (_, index) => this.jointAfter(from.part + index));
    const commented = joints.filter((joint) => this.withoutComments(joint) !== joint);
    if (!commented.length && first.open === last.open && first.close === last.close)
      return { start, end: to.offset, text };

    const end = to.offset + last.close.length;
    const isEmptied = end === this.joined.parts[to.part]?.end;
    if (isEmptied && (!commented.length || to.part === this.joined.parts.length - 1)) {
      const comments = commented.join('').replace(new RegExp(`(${this.joining.comments?.source})| ?\\+`, 'g'), '$1');
      return { start, end, text: text + first.close + comments };
    }
    const kept = commented.length ? commented : joints.slice(-1);
    return { start, end: to.offset, text: text + first.close + kept.join(first.open + first.close) + last.open };
  }

  /** In a literal, just ahead of the character at `offset`. */
  private placeBefore(offset: number): Place | undefined {
    const run = this.joined.runAt(offset);
    if (!run || run.hole === 'splice' || (!run.verbatim && run.at !== offset)) return undefined;
    return { offset: offsetIn(run, offset, 'start'), part: run.part };
  }

  /** In a literal, just behind the character before `offset`. */
  private placeAfter(offset: number): Place | undefined {
    const run = this.joined.runAt(offset - 1);
    if (!run || run.hole === 'splice' || (!run.verbatim && run.at + run.text.length !== offset)) return undefined;
    return { offset: offsetIn(run, offset, 'end'), part: run.part };
  }

  private encode(text: string, part: number): string {
    const { open, close, escape, lineBreak } = this.quotingOf(part);
    const joint = /[\r\n]/.test(lineBreak) ? undefined : this.lineJoints[part];
    const pieces = text.split(PLACEHOLDER_OR_BREAK).map((piece) => {
      if (piece.endsWith('\n')) return joint === undefined ? lineBreak : lineBreak + close + joint + open;
      const hole = this.holes.get(piece);
      return hole ? this.copyOf(hole, part) : escape(piece);
    });
    return pieces.join('');
  }

  private copyOf(run: PlacedRun, part: number): string {
    const source = run.spelling ?? this.joined.host.slice(run.start, run.end);
    const { open, close, interpolates } = this.quotingOf(part);
    if (run.hole === 'splice') return `${close} + ${source} + ${open}`;
    const home = this.quotingOf(run.part);
    if (run.hole !== 'interpolation' || (interpolates && (home.open === open || !/["'\\]/.test(source)))) return source;
    return [close, home.open + source + home.close, open].join(this.joining.operator);
  }

  private lineJointAfter(part: number): string | undefined {
    const joint = this.withoutComments(this.jointAfter(part));
    return /[\r\n]/.test(joint) ? joint.replace(/(?:[ \t]*(\r?\n))+/g, '$1') : undefined;
  }

  private jointAfter(part: number): string {
    const { host, parts } = this.joined;
    const [before, after] = [parts[part], parts[part + 1]];
    return before && after ? host.slice(before.end, after.start) : '';
  }

  private withoutComments(joint: string): string {
    return this.joining.comments ? joint.replace(this.joining.comments, '') : joint;
  }

  private quotingOf(index: number): Quoting {
    const part = this.joined.parts[index];
    if (part?.kind !== 'literal') throw new Error(`part ${index} is no literal`);
    return this.promoted.get(index) ?? part.quoting;
  }
}
