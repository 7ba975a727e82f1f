import type { ValueObject } from '../values';
import { parseAndResolve } from './check/check';
import { whileIn } from './execute/failures';
import { expressionJson, statementJson } from './explain/syntax-json';
import { everyNode } from './syntax/walk-statements';

/** Checks a query without its bind parameters or a database. Gives the body of the reply to `POST /_api/query`. */
export function parseQuery(text: string): ValueObject {
  return whileIn('parsing', () => {
    const { statements, withCollections, bindNames } = parseAndResolve(text);
    const nodes = [...withCollections, ...everyNode(statements)];
    const header = withCollections.length > 0 ? [{ type: 'with', subNodes: withCollections.map(expressionJson) }] : [];
    return {
      parsed: true,
      collections: [...new Set(nodes.flatMap((node) => (node.kind === 'collection' ? node.name : [])))],
      bindVars: [...bindNames],
      ast: [{ type: 'root', subNodes: [...header, ...statements.map(statementJson)] }],
      warnings: [],
    };
  });
}
