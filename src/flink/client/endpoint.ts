import { request as httpRequest, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'lossless-json';
import { FlinkError, GatewayError, rootCauseOf } from './errors.js';

export interface EndpointOptions {
  /** It may have a path, if the gateway is behind a proxy, and a user and password. */
  readonly url: URL;
  readonly headers?: Readonly<Record<string, string>>;
  /** For each request, from connecting to the last byte of the answer. */
  readonly timeoutMs: number;
}

export interface Request {
  readonly body?: object;
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
}

const PAUSES_BEFORE_RETRY_MS = [100, 400];
const MOST_BYTES = 256 << 20;
/** Hiding a shorter header value would garble messages and protect nothing. */
const SHORTEST_SECRET = 6;

const NETWORK_REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'it closed the connection',
  EPIPE: 'it closed the connection',
  ENOTFOUND: 'its host name is unknown',
  EPROTO: 'it does not speak TLS; try http://',
};

/** JSON over HTTP to one gateway. It follows no redirect, so that its headers go nowhere else. */
export class Endpoint {
  /** The address without a user or password, for messages. */
  readonly name: string;
  readonly timeoutMs: number;
  private readonly headers: Readonly<Record<string, string>>;
  private readonly secrets: readonly string[];

  constructor({ url, headers = {}, timeoutMs }: EndpointOptions) {
    this.name = url.origin + url.pathname.replace(/\/+$/, '');
    this.timeoutMs = timeoutMs;
    const [user, password] = [unescaped(url.username), unescaped(url.password)];
    const basic = Buffer.from(`${user}:${password}`).toString('base64');
    this.headers = { ...((user || password) && { authorization: `Basic ${basic}` }), ...headers };
    this.secrets = [
      password,
      ...Object.values(this.headers).flatMap((value) => [value, ...value.split(/[\s;]+/).slice(1)]),
    ]
      .filter((secret) => secret.length >= SHORTEST_SECRET)
      .sort((a, b) => b.length - a.length);
  }

  /** Only a GET is tried again. A POST whose answer was lost may have started a job. */
  async send(method: 'GET' | 'POST' | 'DELETE', path: string, request: Request = {}): Promise<unknown> {
    for (const pause of method === 'GET' ? PAUSES_BEFORE_RETRY_MS : []) {
      try {
        return await this.sendOnce(method, path, request);
      } catch (error) {
        if (!(error instanceof GatewayError && error.transient)) throw error;
        await sleep(pause, undefined, { signal: request.signal });
      }
    }
    return this.sendOnce(method, path, request);
  }

  misunderstood(what: string): GatewayError {
    return new GatewayError(`${this.name} does not answer as a Flink SQL Gateway does: ${what}`);
  }

  private async sendOnce(method: string, path: string, request: Request): Promise<unknown> {
    const { status, text } = await this.exchange(method, path, request);
    const answer = parseOrUndefined(text);
    if (status < 300) {
      if (typeof answer !== 'object' || !answer) throw this.misunderstood('its answer is not JSON');
      return answer;
    }
    if (status < 400)
      throw new GatewayError(
        `${this.name} answered with a redirect (HTTP ${status}); give the address that it leads to`,
      );
    if (status === 401 || status === 403 || status === 407)
      throw new GatewayError(`${this.name} refused access (HTTP ${status}); check the headers for authentication`);
    if (status >= 502 || status === 429) throw new GatewayError(`${this.name} is not available (HTTP ${status})`, true);
    const errors = (answer as { errors?: unknown } | null | undefined)?.errors;
    if (status === 404 || !Array.isArray(errors)) throw this.misunderstood(`HTTP ${status} for ${method} ${path}`);
    const cause = rootCauseOf(errors.map(String));
    const message = this.secrets.reduce((hidden, secret) => hidden.replaceAll(secret, '***'), cause.message);
    if (/^Session '[^']*' does not exist/.test(message))
      throw new GatewayError(`${this.name} no longer has the session: it was restarted, or the session expired`);
    throw new FlinkError(message, cause.causes);
  }

  private async exchange(method: string, path: string, request: Request): Promise<{ status: number; text: string }> {
    const { body, signal, timeoutMs = this.timeoutMs } = request;
    signal?.throwIfAborted();
    const open = this.name.startsWith('https:') ? (await import('node:https')).request : httpRequest;
    const headers = { accept: 'application/json', 'content-type': 'application/json', ...this.headers };
    // A kept connection can be closed by the other side just as a POST starts, which then cannot be sent again.
    const outgoing = open(this.name + path, { method, headers, signal, ...(method !== 'GET' && { agent: false }) });
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      outgoing.destroy();
    }, timeoutMs);
    try {
      const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
        outgoing.on('response', resolve).on('error', reject);
        outgoing.end(body && JSON.stringify(body));
      });
      return { status: incoming.statusCode ?? 0, text: await this.readBody(incoming) };
    } catch (error) {
      signal?.throwIfAborted();
      if (timedOut) throw new GatewayError(`the gateway at ${this.name} did not answer within ${timeoutMs / 1000} s`);
      if (error instanceof GatewayError) throw error;
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new GatewayError(`cannot reach the gateway at ${this.name}: ${NETWORK_REASONS[code] ?? message}`, true);
    } finally {
      clearTimeout(timer);
    }
  }

  private async readBody(incoming: AsyncIterable<Buffer>): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of incoming) {
      size += chunk.length;
      if (size > MOST_BYTES) throw this.misunderstood(`one answer is past ${MOST_BYTES >> 20} MB`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  }
}

/** JSON.parse would round BIGINT and DECIMAL, which come as bare numbers. */
function parseOrUndefined(text: string): unknown {
  try {
    return text ? parse(text) : {};
  } catch {
    return undefined;
  }
}

function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
