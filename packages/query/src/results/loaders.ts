import { classForStored, loadDocument, loadValue, readOwn, writeOwn } from 'arango-ecto/schema';
import type { DocumentTyping, Typing } from '../plan/typing';

/** Turns a row as the server sent it into what the program gets. */
export type RowLoader = (raw: unknown) => unknown;

type Attributes = Record<string, unknown>;

export const asItIs: RowLoader = (raw) => raw;

function documentLoader({ schemas, open }: DocumentTyping): RowLoader {
  const only = schemas.length === 1 && !open ? schemas[0] : undefined;
  return (raw) => {
    if (raw === null) return null;
    const schema = only ?? classForStored(schemas, raw as Attributes);
    // Without a class it stays plain, but has the `id` that its type promises.
    return schema ? loadDocument(schema, raw as Attributes) : { id: (raw as Attributes)._key, ...(raw as Attributes) };
  };
}

/** Rows are fresh from the parser, so shapes are loaded in place. */
function membersLoader(members: Iterable<readonly [string | number, Typing]>): RowLoader {
  const loaders = [...members]
    .map(([key, typing]) => [String(key), loaderOf(typing)] as const)
    .filter(([, load]) => load !== asItIs);
  if (loaders.length === 0) return asItIs;
  return (raw) => {
    if (raw === null) return null;
    for (const [key, load] of loaders) {
      const value = readOwn(raw as object, key);
      if (value !== undefined) writeOwn(raw as object, key, load(value));
    }
    return raw;
  };
}

export function loaderOf(typing: Typing): RowLoader {
  switch (typing.kind) {
    case 'unknown':
      return asItIs;
    case 'value':
      return (raw) => loadValue(typing.codec, raw, typing.label);
    case 'document':
      return documentLoader(typing);
    case 'object':
      return membersLoader(typing.fields);
    case 'tuple':
      return membersLoader(typing.items.entries());
    case 'list': {
      const load = loaderOf(typing.item);
      return load === asItIs ? asItIs : (raw) => (raw === null ? null : (raw as unknown[]).map(load));
    }
  }
}
