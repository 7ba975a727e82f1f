import type { Doc, Edge } from '../documents/doc';
import { checkName } from '../documents/names';
import type { Class } from '../shapes';
import { classDecorator, definedClasses, type SchemaDecorator } from './declarations';
import { refuseUncalledOnClass } from './parentheses';

export interface NamedGraphOptions {
  /** Edge classes, or relations as `[User, 'posts']`. */
  edges: () => (Class<Edge> | [Class<Doc>, string])[];
  /** Classes that belong to the graph although no edge reaches them. */
  orphans?: () => Class<Doc>[];
}

export interface GraphDeclaration {
  name: string;
  options: NamedGraphOptions;
}

/**
 * Declares a named graph, which queries and ArangoDB's own tools can walk as a whole.
 *
 * @example
 * @NamedGraph('social', { edges: () => [Follows, [User, 'posts']] })
 * class Social {}
 */
export function NamedGraph(name: string, options: NamedGraphOptions): SchemaDecorator {
  refuseUncalledOnClass(name);
  return classDecorator((declarations, target) => {
    declarations.graph = { name: checkName(target.name, 'a graph', name), options };
    definedClasses.push(target);
  });
}
