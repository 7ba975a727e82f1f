import { isIPv4 } from 'node:net';

/** Options of `startEmbedded`. */
export interface EmbeddedOptions {
  /** A free one by default. */
  port?: number;
  /** The address to listen on, `127.0.0.1` by default. Beyond loopback it needs a `rootPassword` that is not empty. */
  host?: string;
  /** With a password, even an empty one, logins are checked. */
  rootPassword?: string;
  /** Refuse a traversal that lacks `WITH`, as a cluster does. Off by default, as on a single server. */
  requireWith?: boolean;
  /** How long a stream transaction may be idle before it is aborted: 60 by default, as on a server. */
  transactionIdleSeconds?: number;
}

/** Why the engine did not start. */
export class EmbeddedError extends Error {
  override readonly name: string = 'EmbeddedError';

  constructor(
    readonly code: 'invalid_option' | 'password_required' | 'listen_failed',
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const RULES: Record<keyof EmbeddedOptions, [expected: string, test: (value: unknown) => boolean]> = {
  port: ['an integer from 0 to 65535', (port) => Number.isInteger(port) && Number(port) >= 0 && Number(port) <= 65535],
  host: ['a host name or an IP address', (host) => typeof host === 'string' && host !== ''],
  rootPassword: ['a string', (password) => typeof password === 'string'],
  requireWith: ['true or false', (flag) => typeof flag === 'boolean'],
  transactionIdleSeconds: ['a number above 0', (seconds) => typeof seconds === 'number' && seconds > 0],
};

function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

/** Checked by hand, as loading zod would take a third of the time that the engine has to start. */
export function checkOptions(options: EmbeddedOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new EmbeddedError('invalid_option', 'startEmbedded takes an object of options, such as { port: 8529 }.');
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      const known = Object.keys(RULES).join(', ');
      throw new EmbeddedError('invalid_option', `startEmbedded has no option "${name}". Its options are ${known}.`);
    }
    const [expected, test] = RULES[name as keyof EmbeddedOptions];
    if (value !== undefined && !test(value)) {
      throw new EmbeddedError('invalid_option', `The option ${name} of startEmbedded must be ${expected}.`);
    }
  }
  if (options.host !== undefined && !isLoopback(options.host) && !options.rootPassword) {
    throw new EmbeddedError(
      'password_required',
      `The embedded engine will not listen on ${options.host} without a password, as other machines could reach it. ` +
        'Set rootPassword to one that is not empty, or leave host out to stay on loopback.',
    );
  }
}
