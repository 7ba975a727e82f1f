// The same application twice: 100 schemas of ten fields and a relation, with five kinds of query on each.
import { times } from '../documents';

/** The text of each file. */
export type Project = Record<string, string>;

const SCHEMAS = 100;

/** Names differ from schema to schema, so that the compiler cannot reuse its work on one for the next. */
function fieldsOf(n: number): [name: string, fieldType: string, type: string][] {
  return [
    [`name${n}`, "'string'", 'string'],
    [`email${n}`, "'string'", 'string'],
    [`age${n}`, "'integer'", 'number'],
    [`score${n}`, "'float'", 'number'],
    [`active${n}`, "'boolean'", 'boolean'],
    [`city${n}`, "'string'", 'string'],
    [`bio${n}`, "'string'", 'string | null'],
    [`tags${n}`, "['string']", 'string[]'],
    [`joinedAt${n}`, "'datetime'", 'Date'],
    [`parentId${n}`, "'string'", 'string'],
  ];
}

/** Relations form rings of ten. */
const parentOf = (n: number): number => n - (n % 10) + ((n + 1) % 10);

/** Each result is used, and one mistake must be caught, so that neither side can pass by giving `any`. */
function usage(n: number, [filtered, picked, joined, grouped, updated]: string[], mistake: string): string {
  return `
    export async function use${n}(): Promise<void> {
      const filtered: Date | undefined = (await ${filtered})[0]?.joinedAt${n};
      const picked: { name: string; bio: string | null }[] = await ${picked};
      const joined: { name: string; parentAge: number }[] = await ${joined};
      const grouped: { city: string; total: number }[] = await ${grouped};
      await ${updated};
      ${n % 10 === 0 ? `// @ts-expect-error an age is a number\n${mistake}` : ''}
    }`;
}

function ourSchema(n: number): string {
  const fields = fieldsOf(n).map(([name, fieldType, type]) => `@Field(${fieldType}) ${name}!: ${type};`);
  const parent = `Model${parentOf(n)}`;
  const relation = `@BelongsTo(() => ${parent}, { foreignKey: 'parentId${n}' }) parent?: ${parent} | null;`;
  return `@Schema('table${n}') export class Model${n} extends Doc {\n${[...fields, relation].join('\n')}\n}`;
}

function ourQueries(n: number): string {
  const start = `from(models.Model${n})`;
  const queries = [
    `repo.all(${start}.where((m) => m.age${n}.gte(18)).where((m) => m.city${n}.eq('Turin'))
      .orderBy((m) => m.score${n}.desc()).limit(10))`,
    `repo.all(${start}.where({ active${n}: true }).select((m) => ({ name: m.name${n}, bio: m.bio${n} })))`,
    `repo.all(${start}.join('parent').select((m, p) => ({ name: m.name${n}, parentAge: p.age${parentOf(n)} })))`,
    `repo.all(${start}.groupBy((m) => m.city${n}).select((m) => ({ city: m.city${n}, total: count() })))`,
    `repo.updateAll(${start}.where((m) => m.age${n}.lt(18)), { set: { active${n}: false } })`,
  ];
  return usage(n, queries, `${start}.where((m) => m.age${n}.eq('7'));`);
}

export function ourProject(): Project {
  return {
    'models.ts': `import { BelongsTo, Doc, Field, Schema } from 'arango-ecto';\n${times(SCHEMAS, ourSchema).join('\n')}`,
    'queries.ts': `
      import { count, from, type Repo } from 'arango-ecto';
      import * as models from './models';
      declare const repo: Repo;
      ${times(SCHEMAS, ourQueries).join('\n')}`,
  };
}

function kyselyTable(n: number): string {
  const columns = fieldsOf(n).map(([name, , type]) => `${name}: ${type};`);
  return `export interface Table${n} {\nid: Generated<string>;\n${columns.join('\n')}\n}`;
}

function kyselyQueries(n: number): string {
  const start = `database.selectFrom('table${n}')`;
  const parent = `table${parentOf(n)}`;
  const queries = [
    `${start}.selectAll().where('age${n}', '>=', 18).where('city${n}', '=', 'Turin')
      .orderBy('score${n}', 'desc').limit(10)`,
    `${start}.where('active${n}', '=', true).select(['name${n} as name', 'bio${n} as bio'])`,
    `${start}.innerJoin('${parent}', '${parent}.id', 'table${n}.parentId${n}')
      .select(['name${n} as name', 'age${parentOf(n)} as parentAge'])`,
    `${start}.groupBy('city${n}').select((eb) => ['city${n} as city', eb.fn.countAll<number>().as('total')])`,
    `database.updateTable('table${n}').set({ active${n}: false }).where('age${n}', '<', 18)`,
  ];
  const executed = queries.map((query) => `${query}.execute()`);
  return usage(n, executed, `${start}.where('age${n}', '=', '7');`);
}

export function kyselyProject(): Project {
  return {
    'models.ts': `
      import type { Generated } from 'kysely';
      ${times(SCHEMAS, kyselyTable).join('\n')}
      export interface Tables {\n${times(SCHEMAS, (n) => `table${n}: Table${n};`).join('\n')}\n}`,
    'queries.ts': `
      import type { Kysely } from 'kysely';
      import type { Tables } from './models';
      declare const database: Kysely<Tables>;
      ${times(SCHEMAS, kyselyQueries).join('\n')}`,
  };
}
