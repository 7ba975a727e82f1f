import { ArangoError, ErrorNum, notImplemented } from '../errors';
import type { Route } from './route';

/** What a server offers under `/_api` besides the routes here. */
const OTHER_APIS = new Set([
  ...['agency', 'aql', 'aqlfunction', 'batch', 'cluster', 'dump', 'endpoint', 'engine', 'foxx', 'job', 'query'],
  ...['query-cache', 'query-plan-cache', 'replication', 'simple', 'tasks', 'ttl', 'upload', 'wal'],
]);

export interface Match {
  readonly route: Route;
  /** By the route's own segments, such as `:name`. */
  readonly params: ReadonlyMap<string, string>;
}

interface Node {
  readonly literals: Map<string, Node>;
  variable?: Node;
  readonly routes: Map<string, Route>;
}

function emptyNode(): Node {
  return { literals: new Map(), routes: new Map() };
}

/** Finds the route for a method and the decoded segments of a path. */
export class Router {
  readonly #root = emptyNode();

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      let node = this.#root;
      for (const segment of route.path.split('/').slice(1)) {
        const isVariable = segment.startsWith(':');
        const child = (isVariable ? node.variable : node.literals.get(segment)) ?? emptyNode();
        if (isVariable) node.variable = child;
        else node.literals.set(segment, child);
        node = child;
      }
      node.routes.set(route.method, route);
    }
  }

  find(method: string, segments: readonly string[]): Match | undefined {
    const route = this.#nodesAt(segments)
      .find(({ routes }) => routes.has(method))
      ?.routes.get(method);
    if (!route) return undefined;
    const names = route.path.split('/').slice(1);
    return { route, params: new Map(names.map((name, at) => [name, segments[at] as string])) };
  }

  /** Why `find` found nothing. */
  refusal(method: string, segments: readonly string[]): ArangoError {
    const [area, resource = ''] = segments;
    const path = `/${segments.join('/')}`;
    if (this.#nodesAt(segments).some(({ routes }) => routes.size > 0)) {
      return new ArangoError(ErrorNum.HTTP_METHOD_NOT_ALLOWED, `method not supported: ${method} ${path}`);
    }
    if (area === '_admin' || (area === '_api' && OTHER_APIS.has(resource))) return notImplemented(`${method} ${path}`);
    return new ArangoError(ErrorNum.HTTP_NOT_FOUND, `unknown path '${path}'`);
  }

  #nodesAt(segments: readonly string[]): Node[] {
    let nodes = [this.#root];
    for (const segment of segments) {
      nodes = nodes.flatMap((node) => [node.literals.get(segment), node.variable]).filter((node) => node !== undefined);
    }
    return nodes;
  }
}
