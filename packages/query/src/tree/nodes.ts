// The tree that the builder makes: frozen plain data, with field names and values as the program gave them.
import type { Class } from 'arango-ecto/schema';

/** One row variable of a query. Bindings are told apart by identity. */
export interface BindingNode {
  readonly kind: 'binding';
  /** For messages: the class, relation or role. */
  readonly label: string;
}

export type AggregateOperator =
  'count' | 'countDistinct' | 'sum' | 'avg' | 'min' | 'max' | 'stddev' | 'variance' | 'collect';

export type SearchOperator =
  'matches' | 'phrase' | 'fuzzy' | 'ngram' | 'fieldExists' | 'minMatch' | 'boost' | 'withAnalyzer';

/** Each is named after the method or function that makes it. */
export type Operator =
  | ('and' | 'or' | 'not' | 'coalesce' | 'ifElse' | 'isA')
  | ('eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte' | 'between' | 'in' | 'notIn' | 'isNull' | 'isNotNull')
  | ('like' | 'startsWith' | 'endsWith' | 'contains' | 'regex' | 'lower' | 'upper' | 'trim' | 'concat' | 'substring')
  | ('add' | 'sub' | 'mul' | 'div' | 'mod' | 'abs' | 'round' | 'floor' | 'ceil')
  | ('has' | 'hasAny' | 'hasAll' | 'isEmpty' | 'length')
  | ('datePart' | 'dateAdd' | 'dateTrunc' | 'dateDiff' | 'now')
  | ('geoDistance' | 'geoWithin' | 'geoIntersects' | 'bm25' | 'tfidf')
  | AggregateOperator
  | SearchOperator;

/** A field of a binding. An empty path is the whole row. */
export interface FieldNode {
  readonly kind: 'field';
  readonly binding: BindingNode;
  readonly path: readonly string[];
}

export interface OperationNode {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly operands: readonly ExprNode[];
  readonly options?: Readonly<Record<string, unknown>>;
}

/** A condition on, or a mapping of, each element of a list. */
export interface EachNode {
  readonly kind: 'each';
  readonly mode: 'some' | 'every' | 'filter' | 'map';
  readonly list: ExprNode;
  readonly binding: BindingNode;
  readonly body: ExprNode;
}

export interface FragmentNode {
  readonly kind: 'fragment';
  readonly strings: readonly string[];
  readonly parts: readonly ExprNode[];
}

/** An expression in the tree of a query. */
export type ExprNode =
  | FieldNode
  | OperationNode
  | EachNode
  | FragmentNode
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'placeholder'; readonly name: string }
  | { readonly kind: 'property'; readonly of: ExprNode; readonly key: string | number }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly values: readonly ExprNode[] }
  | { readonly kind: 'tuple'; readonly values: readonly ExprNode[] }
  | { readonly kind: 'subquery'; readonly query: QueryNode; readonly as: 'list' | 'first' | 'exists' }
  /** Only in fragments: a collection or view, and a stored attribute path. */
  | { readonly kind: 'collection'; readonly target: Class | string }
  | { readonly kind: 'attribute'; readonly target: Class | undefined; readonly path: readonly string[] };

export interface OrderNode {
  readonly kind: 'order';
  readonly by: ExprNode;
  readonly direction: 'asc' | 'desc';
  readonly nulls?: 'first' | 'last';
}

export type Direction = 'outbound' | 'inbound' | 'any';

/** What a walk follows: a named graph, or edge collections, each perhaps in a direction of its own. */
export type EdgesNode =
  | { readonly graph: Class | string }
  | { readonly collections: readonly { readonly edge: Class | string; readonly direction?: Direction }[] };

export interface WalkOptions {
  readonly vertexCollections?: readonly (Class | string)[];
  readonly edgeCollections?: readonly (Class | string)[];
  readonly order?: 'dfs' | 'bfs' | 'weighted';
  readonly uniqueVertices?: 'none' | 'path' | 'global';
  readonly uniqueEdges?: 'none' | 'path';
  readonly weight?: string;
  readonly defaultWeight?: number;
  readonly parallelism?: number;
  readonly maxProjections?: number;
  readonly useCache?: boolean;
  readonly indexHint?: object;
}

interface Walk {
  readonly direction: Direction;
  readonly start: ExprNode;
  readonly edges: EdgesNode;
  readonly options: WalkOptions;
}

/** Binds vertex, edge and path. */
export interface GraphNode extends Walk {
  readonly kind: 'graph';
  readonly depth: readonly [number, number];
  readonly prune?: { readonly bindings: readonly BindingNode[]; readonly condition: ExprNode };
}

/** Binds one path. */
export interface PathsNode extends Walk {
  readonly kind: 'paths';
  readonly search: 'kShortest' | 'allShortest' | 'all';
  readonly target: ExprNode;
  readonly count?: number;
  readonly depth?: readonly [number, number];
}

/** Binds vertex, edge and path, starting from each row of the stage before. */
export interface TraverseNode {
  readonly kind: 'traverse';
  readonly stage: QueryNode;
  readonly relation: string;
  readonly depth: readonly [number, number];
}

/** Where the rows of a `from` or a join come from. */
export type SourceNode =
  | GraphNode
  | PathsNode
  | TraverseNode
  /** A schema or a view. */
  | { readonly kind: 'class'; readonly class: Class }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'query'; readonly query: QueryNode }
  | {
      readonly kind: 'combination';
      readonly operator: 'union' | 'unionAll' | 'intersect' | 'except';
      readonly branches: readonly QueryNode[];
    }
  /** Binds the related document and its edge. */
  | { readonly kind: 'relation'; readonly owner: BindingNode; readonly relation: string }
  /** Documents that the program already holds, for a preload. */
  | { readonly kind: 'rows'; readonly rows: readonly object[] };

export interface FromNode {
  readonly source: SourceNode;
  readonly bindings: readonly BindingNode[];
}

export interface JoinNode extends FromNode {
  readonly type: 'inner' | 'left';
  readonly on: ExprNode | undefined;
}

export interface PreloadNode {
  readonly relation: string;
  /** The related document and its edge. */
  readonly bindings: readonly BindingNode[];
  readonly where: ExprNode | undefined;
  readonly order: readonly OrderNode[];
  readonly limit: ExprNode | undefined;
  readonly offset: ExprNode | undefined;
  readonly edge: boolean | Class;
  readonly preloads: readonly PreloadNode[];
}

export interface NearestNode {
  /** The score. */
  readonly binding: BindingNode;
  readonly field: FieldNode;
  readonly vector: ExprNode;
  readonly metric: 'cosine' | 'l2' | 'innerProduct' | undefined;
  readonly approximate: boolean;
  readonly nProbe: number | undefined;
}

/** The tree of a query, as checks and `prepareQuery` see it. */
export interface QueryNode {
  readonly from: FromNode;
  readonly joins: readonly JoinNode[];
  /** What a callback gets, in order. */
  readonly bindings: readonly BindingNode[];
  readonly search: ExprNode | undefined;
  readonly where: ExprNode | undefined;
  readonly nearest: NearestNode | undefined;
  readonly groupBy: readonly ExprNode[];
  readonly having: ExprNode | undefined;
  readonly distinct: boolean;
  readonly order: readonly OrderNode[];
  readonly limit: ExprNode | undefined;
  readonly offset: ExprNode | undefined;
  readonly select: ExprNode | undefined;
  readonly preloads: readonly PreloadNode[];
  readonly indexHint: { readonly names: readonly string[]; readonly force: boolean } | undefined;
  /** A callback built an expression and left it out, as `a && b` does. */
  readonly dropsCondition: boolean;
}

export interface UpdateNode {
  readonly operator: 'set' | 'inc' | 'push' | 'pull';
  readonly field: string;
  readonly value: ExprNode;
}
