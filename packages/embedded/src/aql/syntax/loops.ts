import type { Direction, Expression, GraphSubject, PathSearchType, Statement, Variable } from './ast';
import { atDestructuring, parseCollection, parseOptions, parsePattern } from './clauses';
import { parseExpression } from './expressions';
import { parseValueParameter } from './operands';
import type { TokenStream } from './token-stream';
import { literal, reference } from './walk';

const DIRECTIONS: readonly Direction[] = ['OUTBOUND', 'INBOUND', 'ANY'];
const PATH_SEARCHES: readonly PathSearchType[] = ['SHORTEST_PATH', 'K_SHORTEST_PATHS', 'ALL_SHORTEST_PATHS', 'K_PATHS'];

type LoopVariables = [Variable, ...Variable[]];

interface GraphLoopHead {
  readonly depth?: Expression;
  readonly direction: Direction;
}

/** Everything that can follow `FOR`. */
export function parseLoop(tokens: TokenStream): Statement[] {
  if (atDestructuring(tokens)) {
    const pattern = parsePattern(tokens);
    const variable = tokens.variables.create();
    tokens.expect('IN');
    const loop = parseEnumeration(tokens, variable, parseExpression(tokens));
    return [loop, { kind: 'destructure', pattern, value: reference(variable) }];
  }

  const variables = tokens.list(() => tokens.declare()) as LoopVariables;
  tokens.expect('IN');
  const expression = DIRECTIONS.some((direction) => tokens.at(direction)) ? undefined : parseExpression(tokens);
  const direction = parseDirection(tokens);
  if (!direction) {
    limitVariables(tokens, variables, 1, 'a collection, view or array');
    return [parseEnumeration(tokens, variables[0], expression!)];
  }
  const head = { depth: expression, direction };
  const type = PATH_SEARCHES.find((search) => tokens.accept(search));
  return type ? [parsePathSearch(tokens, variables, head, type)] : parseTraversal(tokens, variables, head);
}

function limitVariables(tokens: TokenStream, variables: LoopVariables, most: number, loop: string): void {
  if (variables.length > most) throw tokens.error(`a FOR over ${loop} has at most ${most} output variable(s)`);
}

function parseDirection(tokens: TokenStream): Direction | undefined {
  return DIRECTIONS.find((direction) => tokens.accept(direction));
}

function parseEnumeration(tokens: TokenStream, variable: Variable, source: Expression): Statement {
  const search = tokens.acceptWord('SEARCH') ? parseExpression(tokens) : undefined;
  return { kind: 'for', variable, source, search, options: parseOptions(tokens) };
}

function parseTraversal(tokens: TokenStream, variables: LoopVariables, head: GraphLoopHead): Statement[] {
  limitVariables(tokens, variables, 3, 'a traversal');
  const [vertex, edge, path] = variables;
  const start = parseExpression(tokens);
  const subject = parseSubject(tokens);

  let prune: Expression | undefined;
  const after: Statement[] = [];
  if (tokens.acceptWord('PRUNE')) {
    const variable = tokens.at('=', 1) ? tokens.declare() : undefined;
    if (variable) tokens.expect('=');
    prune = parseExpression(tokens);
    if (variable) after.push({ kind: 'let', variable, value: prune });
  }
  const options = parseOptions(tokens);
  return [{ kind: 'traversal', vertex, edge, path, ...head, start, subject, prune, options }, ...after];
}

function parsePathSearch(
  tokens: TokenStream,
  variables: LoopVariables,
  head: GraphLoopHead,
  type: PathSearchType,
): Statement {
  limitVariables(tokens, variables, type === 'SHORTEST_PATH' ? 2 : 1, type);
  if (head.depth && type !== 'K_PATHS') throw tokens.error(`${type} takes no depth`);
  const [variable, edge] = variables;
  const start = parseExpression(tokens);
  tokens.expectWord('TO');
  const target = parseExpression(tokens);
  const subject = parseSubject(tokens);
  return { kind: 'pathSearch', type, variable, edge, ...head, start, target, subject, options: parseOptions(tokens) };
}

function parseSubject(tokens: TokenStream): GraphSubject {
  if (!tokens.accept('GRAPH')) {
    const collections = tokens.list(() => ({
      direction: parseDirection(tokens),
      collection: parseEdgeCollection(tokens),
    }));
    return { kind: 'edges', collections };
  }
  const { type } = tokens.peek();
  if (type === 'bind') return { kind: 'graph', name: { kind: 'bind', name: parseValueParameter(tokens) } };
  return { kind: 'graph', name: literal(type === 'string' ? tokens.next().text : tokens.expectName()) };
}

/** Unlike the target of a write, an edge collection cannot be a quoted string, but can be either kind of parameter. */
function parseEdgeCollection(tokens: TokenStream): Expression {
  const { type } = tokens.peek();
  if (type === 'string') throw tokens.unexpected('an edge collection');
  return type === 'bind' ? { kind: 'bind', name: tokens.next().text } : parseCollection(tokens);
}
