/** The gateway could not be started, reached or understood. It says nothing of the SQL. */
export class GatewayError extends Error {
  constructor(
    message: string,
    /** The same request might succeed a moment later. */
    readonly transient = false,
  ) {
    super(message);
  }
}

/** Flink refused a statement, or its job failed. The message is the root cause. */
export class FlinkError extends Error {
  constructor(
    message: string,
    /** The Java classes of the causes, outermost first, without their packages. */
    readonly causes: readonly string[] = [],
  ) {
    super(message);
  }
}

const THROWABLE = /^(?:[a-z_][\w$]*\.)+([A-Z][\w$]*)(?:: |$)/;
const FRAME = /\n\s+(?:at |\.\.\. \d+ (?:more|common)|Suppressed: )|\n+End of exception on server side/;
/** Calcite follows a syntax error with every token that it would have taken. */
const EXPECTED_TOKENS = /\s*Was expecting[^]*/;

/** Reads the `errors` of a gateway's answer, which hold a Java stack trace. */
export function rootCauseOf(errors: readonly string[]): FlinkError {
  const trace = errors.join('\n').replaceAll('\r\n', '\n');
  const causes = (trace.split('<Exception on server side:\n').at(-1) ?? '').split('\nCaused by: ').map((cause) => {
    const head = cause.split(FRAME, 1)[0] ?? '';
    const type = THROWABLE.exec(head.split('\n', 1)[0] ?? '');
    const text = head.slice(type?.[0].length).replace(EXPECTED_TOKENS, '');
    return { type: type?.[1] ?? '', text: text.trim() };
  });
  const root = causes.at(-1) ?? { type: '', text: '' };
  // A NullPointerException, for one, has no words of its own.
  const explained = causes.findLast(({ text }) => text);
  const message = root.text ? withType(root) : [explained?.text, root.type].filter(Boolean).join(': ');
  return new FlinkError(
    message || 'Flink gave no reason',
    causes.map(({ type }) => type),
  );
}

/** Flink's and Calcite's messages are sentences. Java's, such as "/ by zero" or a bare class name, need their type. */
function withType({ type, text }: { type: string; text: string }): string {
  return /^$|^(?:Sql|Table|Validation|Parse|Calcite|Catalog|Flink)/.test(type) ? text : `${type}: ${text}`;
}
