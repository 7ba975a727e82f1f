import { ArangoEctoError } from 'arango-ecto/errors';

export const ExitCode = { success: 0, failure: 1, usage: 2, drift: 3, interrupted: 130 } as const;

const EXIT_CODES = {
  invalid_usage: ExitCode.usage,
  confirmation_required: ExitCode.usage,
  config_not_found: ExitCode.failure,
  invalid_config: ExitCode.failure,
  tsx_missing: ExitCode.failure,
  file_exists: ExitCode.failure,
  target_not_empty: ExitCode.failure,
  nothing_to_pull: ExitCode.failure,
  drift: ExitCode.drift,
};

/** A failure that the command line itself finds. */
export class CliError extends ArangoEctoError<keyof typeof EXIT_CODES> {
  get exitCode(): number {
    return EXIT_CODES[this.code];
  }
}

/** What to do on the command line about errors whose own advice is meant for programs. */
const HINTS: Readonly<Record<string, string>> = {
  connection_failed: 'Check --url or `connection` in the configuration. `arango-ecto serve` starts a local engine.',
  database_not_found: '`arango-ecto db create` creates the database.',
  unauthorized: 'The login comes from `connection.auth`, from the URL, or from ARANGO_USER and ARANGO_PASSWORD.',
  listen_failed: '--port chooses another port, and --port 0 a free one.',
  password_required: 'Give one in ARANGO_ROOT_PASSWORD, or with --password.',
};

/** Also for what is no error, or one from another realm. */
export function describeError(error: unknown): { message: string; code?: string; hint?: string } {
  const { message = error, code } = Object(error) as { message?: unknown; code?: unknown };
  if (typeof code !== 'string') return { message: String(message) };
  return { message: String(message), code, hint: HINTS[code] };
}
