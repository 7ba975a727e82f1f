import type { BindVars, Database, Executor } from 'arango-ecto/driver';
import type { AqlOptions } from './definitions';
import type { Step } from './step';

const LONGEST_QUOTE = 80;

export function aql(query: string, bindVars: BindVars, { transaction = true }: AqlOptions): Step {
  const text = query.trim().replace(/\s+/g, ' ');
  return {
    description: `run AQL: ${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}`,
    // Bound values stay out, as one such as the present time differs in each attempt. Collections count.
    identity: ['aql', text, Object.fromEntries(Object.entries(bindVars).filter(([name]) => name.startsWith('@')))],
    async run(context) {
      const { database, call } = context;
      const send = async (through: Executor): Promise<void> => {
        const cursor = await through.query(query, bindVars, call);
        await cursor.close();
        for (const { message } of cursor.warnings) context.warn(`The server warned of a query: ${message}`);
      };
      if (!transaction) return send(database);
      const { plan } = await database.explain(query, bindVars, call);
      const written = plan.collections.filter(({ type }) => type !== 'read').map(({ name }) => name);
      return written.length > 0 ? context.atomically(written, send) : send(database);
    },
  };
}

export function run(description: string, work: (database: Database) => unknown): Step {
  return { description, identity: ['run', description], run: async ({ database }) => void (await work(database)) };
}
