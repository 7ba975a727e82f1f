import { ArangoError } from '../errors';
import type { Document } from '../storage';
import { documentNotFound, RevisionMismatch } from '../storage/transaction/writes';
import type { ValueObject } from '../values';
import { failure, type Reply, type Request, type Route } from './route';

/** The revision in an `If-Match` or `If-None-Match` header, where the quotes are optional. */
export function revisionHeader(request: Request, name: 'if-match' | 'if-none-match'): string | undefined {
  return request.header(name)?.replace(/^"(.*)"$/, '$1') || undefined;
}

export function identityOf({ _id, _key, _rev }: Document): ValueObject {
  return { _id, _key, _rev };
}

export function etagOf({ _rev }: Document): { etag: string } {
  return { etag: `"${_rev}"` };
}

/** Answers a read of one document by the conditional headers, or else with `reply`. */
export function conditionalRead(
  request: Request,
  document: Document | undefined,
  reply: (document: Document) => Reply,
): Reply {
  if (!document) throw documentNotFound();
  if ((revisionHeader(request, 'if-match') ?? document._rev) !== document._rev) throw new RevisionMismatch(document);
  const isUnchanged = revisionHeader(request, 'if-none-match') === document._rev;
  return isUnchanged ? { status: 304, headers: etagOf(document) } : reply(document);
}

/** For a route on one document, a stale revision is a 412 that tells the current one. */
export function withPreconditions(route: Route): Route {
  return {
    ...route,
    async handle(request) {
      try {
        return await route.handle(request);
      } catch (error) {
        if (!(error instanceof RevisionMismatch)) throw error;
        const { errorNum, message, stored } = error;
        return failure(new ArangoError(errorNum, message, 412), identityOf(stored), etagOf(stored));
      }
    },
  };
}
