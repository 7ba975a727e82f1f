import type { AnyQuery, Repo } from 'arango-ecto';
import colors from 'picocolors';

const indent = (text: string): string => text.replace(/^/gm, '  ');

export function heading(title: string): void {
  console.log(`\n${colors.bold(title)}\n`);
}

export function printAql({ query, bindVars }: ReturnType<AnyQuery['toAql']>): void {
  const values = Object.entries(bindVars).filter(([name]) => !name.startsWith('@'));
  const binds = values.map(([name, value]) => `@${name} = ${JSON.stringify(value)}`).join(', ');
  console.log(`${colors.cyan(indent(query))}\n${binds && `${colors.dim(indent(`// ${binds}`))}\n`}`);
}

/** Text to the left and numbers to the right. */
export function printTable(rows: object[]): void {
  const columns = Object.keys(rows[0] ?? {}).map((name) => {
    const values = rows.map((row) => (row as Record<string, unknown>)[name]);
    const cells = values.map((value) =>
      typeof value === 'number' ? value.toLocaleString('en-US') : String(value ?? ''),
    );
    const width = Math.max(name.length, ...cells.map((cell) => cell.length));
    const pad = (cell: string): string => (typeof values[0] === 'number' ? cell.padStart(width) : cell.padEnd(width));
    return [name, '─'.repeat(width), ...cells].map(pad);
  });
  const lines = columns[0]?.map((_, line) =>
    columns
      .map((column) => column[line])
      .join('  ')
      .trimEnd(),
  );
  console.log(indent(lines?.join('\n') ?? 'No rows.'));
}

/** Runs a query, and prints its AQL and its rows. `toLines` may make table rows of a result that is not flat. */
export async function show<R>(
  repo: Repo,
  title: string,
  query: AnyQuery<R>,
  toLines = (row: R) => [row as object],
): Promise<void> {
  heading(title);
  printAql(query.toAql());
  printTable((await repo.all(query)).flatMap(toLines));
}
