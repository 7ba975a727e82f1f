import http from 'node:http';
import https from 'node:https';
import { resolveSettings, type Settings } from 'arango-ecto/driver/internal';
import type { Answer, ProxiedRequest } from './faults';

/** Headers that describe one hop, and are not passed on. */
const HOP_HEADERS = ['connection', 'keep-alive', 'transfer-encoding', 'host'];

function endToEnd(headers: ProxiedRequest['headers']): Answer['headers'] {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADERS.includes(name)));
}

export function readBody(message: http.IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    message.on('data', (chunk: Buffer) => chunks.push(chunk));
    message.on('end', () => resolve(Buffer.concat(chunks)));
    message.on('error', reject);
  });
}

/** The server behind the proxy. */
export class Upstream {
  readonly #address: Settings['addresses'][number];
  readonly #client: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(target: string) {
    this.#address = resolveSettings({ endpoints: [target] }, {}).addresses[0]!;
    this.#client = this.#address.secure ? https : http;
    // Idle sockets go before the server's do, so that no reset happens that a test did not ask for.
    this.#agent = new this.#client.Agent({ keepAlive: true, timeout: 2_000 });
  }

  forward({ method, path, headers }: ProxiedRequest, body: Buffer): Promise<Answer> {
    const { origin, pathPrefix, socketPath } = this.#address;
    const options = { method, path: pathPrefix + path, socketPath, headers: endToEnd(headers), agent: this.#agent };
    return new Promise((resolve, reject) => {
      const request = this.#client.request(origin, options, (reply) => {
        const head = { status: reply.statusCode ?? 502, headers: endToEnd(reply.headers) };
        readBody(reply).then((replyBody) => resolve({ ...head, body: replyBody }), reject);
      });
      request.on('error', reject).end(body);
    });
  }

  close(): void {
    this.#agent.destroy();
  }
}
