import type { Edit } from '../../source/edits.js';
import { CannotEdit, type Embedding } from '../embedding.js';
import { JoinedText, offsetIn, type PlacedRun } from './joined-text.js';
import type { Literal, Part } from './parts.js';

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
  return {
    text: joined.text,
    toOuter: (span) => joined.toHost(span),
    lift(edits) {
      const writer = new Writer(joined, joining);
      return merged(edits).map((edit) => writer.write(edit));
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
  private readonly holes = new Map<string, PlacedRun>();
  /** For each part, the nearest joint with a line break in it. */
  private readonly lineJoints: (string | undefined)[] = [];

  constructor(
    private readonly joined: JoinedText,
    private readonly joining: Joining,
  ) {
    for (const run of joined.runs) if (run.hole && !this.holes.has(run.text)) this.holes.set(run.text, run);
    const joints = joined.parts.map((_, index) => this.lineJointAfter(index));
    let nearest = joints.find((joint) => joint !== undefined) ?? joining.lineJoint;
    for (const joint of joints) this.lineJoints.push((nearest = joint ?? nearest));
  }

  write({ start, end, text }: Edit): Edit {
    if (start === end) return this.insert(start, text);
    const from = this.placeBefore(start) ?? this.placeAfter(start);
    const to = this.placeAfter(end) ?? this.placeBefore(end);
    if (!from || !to) throw new CannotEdit('the change would fall inside a value that the program splices in');
    return { start: from.offset, end: to.offset, text: this.encode(text, from.part) + this.bridge(from.part, to.part) };
  }

  private insert(offset: number, text: string): Edit {
    const { parts, text: sql } = this.joined;
    // New text goes with the word that it touches.
    const places = [this.placeAfter(offset), this.placeBefore(offset)];
    const place = (/\s/.test(sql.charAt(offset - 1)) ? places.reverse() : places).find(Boolean);
    if (place) return { start: place.offset, end: place.offset, text: this.encode(text, place.part) };
    const [model, last] = [parts.findLastIndex(({ kind }) => kind === 'literal'), parts.at(-1)];
    if (!last || offset < sql.length) throw new CannotEdit('the change would fall between values that are spliced in');
    const { open, close } = this.literal(model).quoting;
    return { start: last.end, end: last.end, text: ` + ${open}${this.encode(text, model)}${close}` };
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
    const { open, close, escape, lineBreak } = this.literal(part).quoting;
    const joint = /[\r\n]/.test(lineBreak) ? undefined : this.lineJoints[part];
    const pieces = text.split(PLACEHOLDER_OR_BREAK).map((piece) => {
      if (piece.endsWith('\n')) return joint === undefined ? lineBreak : lineBreak + close + joint + open;
      const hole = this.holes.get(piece);
      return hole ? this.copyOf(hole, part) : escape(piece);
    });
    return pieces.join('');
  }

  private copyOf(run: PlacedRun, part: number): string {
    const source = this.joined.host.slice(run.start, run.end);
    const { open, close, interpolates } = this.literal(part).quoting;
    if (run.hole === 'splice') return `${close} + ${source} + ${open}`;
    const home = this.literal(run.part).quoting;
    if (run.hole !== 'interpolation' || (interpolates && (home.open === open || !/["'\\]/.test(source)))) return source;
    return [close, home.open + source + home.close, open].join(this.joining.operator);
  }

  /** What must remain of the joints that a replacement crosses: their comments, and a change of quotes. */
  private bridge(from: number, to: number): string {
    const [first, last] = [this.literal(from).quoting, this.literal(to).quoting];
    const joints = Array.from({ length: to - from }, (_, index) => this.jointAfter(from + index));
    const commented = joints.filter((joint) => this.withoutComments(joint) !== joint);
    if (!commented.length && first.open === last.open && first.close === last.close) return '';
    const kept = commented.length ? commented : joints.slice(-1);
    return first.close + kept.join(first.open + first.close) + last.open;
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

  private literal(index: number): Literal {
    const part = this.joined.parts[index];
    if (part?.kind !== 'literal') throw new Error(`part ${index} is no literal`);
    return part;
  }
}
