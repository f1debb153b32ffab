import { Endpoint, type EndpointOptions } from './endpoint.js';
import { FlinkError, GatewayError } from './errors.js';
import { handleIn, release, Session } from './session.js';

/** The later versions only add endpoints, and V1 cannot say which job a statement started. */
const API_VERSIONS = ['V2', 'V3', 'V4'];

export interface GatewayOptions extends EndpointOptions {
  /** Stops what is running. What was opened is still closed. */
  readonly signal?: AbortSignal;
  /** A gateway closes a session that is idle for ten minutes, as one is while its reader is slow. */
  readonly heartbeatMs?: number;
}

/** A client of Flink's SQL Gateway REST API. */
export class Gateway {
  /** Sessions that could not be closed. Their queries run until the gateway finds them idle. */
  abandonedSessions = 0;

  private constructor(
    readonly endpoint: Endpoint,
    private readonly root: string,
    /** As the gateway gives it, such as `1.20.3`. */
    readonly flinkVersion: string,
    private readonly options: GatewayOptions,
  ) {}

  static async connect(options: GatewayOptions): Promise<Gateway> {
    const endpoint = new Endpoint(options);
    const get = (path: string): Promise<unknown> =>
      aboutNoSql(endpoint, endpoint.send('GET', path, { signal: options.signal }));
    const { versions } = (await get('/api_versions')) as { versions?: unknown };
    if (!Array.isArray(versions)) throw endpoint.misunderstood('it lists no API versions');
    const offered = versions.map((version) => String(version).toUpperCase());
    const api = API_VERSIONS.find((version) => offered.includes(version));
    if (!api) {
      throw new GatewayError(
        `the gateway at ${endpoint.name} offers API ${offered.join(', ')}, and wsqlc needs one of ${API_VERSIONS.join(', ')}`,
      );
    }
    const root = `/${api.toLowerCase()}`;
    const { version } = (await get(`${root}/info`)) as { version?: unknown };
    return new Gateway(endpoint, root, typeof version === 'string' ? version : 'of an unknown version', options);
  }

  /** Runs `work` in a new session with these options, and closes the session afterwards. */
  async withSession<Result>(
    properties: Readonly<Record<string, string>>,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const { endpoint, root } = this;
    const { signal, heartbeatMs = 30_000 } = this.options;
    const body = { sessionName: 'wsqlc', properties };
    const answer = await aboutNoSql(endpoint, endpoint.send('POST', `${root}/sessions`, { body, signal }));
    const path = `${root}/sessions/${handleIn(answer, 'sessionHandle', endpoint)}`;
    const closing = new AbortController();
    // If one fails, the next request for the work itself says why.
    const heartbeat = setInterval(() => {
      endpoint.send('POST', `${path}/heartbeat`, { body: {}, signal: closing.signal }).catch(() => undefined);
    }, heartbeatMs);
    try {
      return await work(new Session(endpoint, path, signal));
    } finally {
      clearInterval(heartbeat);
      closing.abort();
      if (!(await release(endpoint, path))) this.abandonedSessions++;
    }
  }
}

async function aboutNoSql(endpoint: Endpoint, answer: Promise<unknown>): Promise<unknown> {
  try {
    return await answer;
  } catch (error) {
    throw error instanceof FlinkError
      ? new GatewayError(`the gateway at ${endpoint.name} failed: ${error.message}`)
      : error;
  }
}
