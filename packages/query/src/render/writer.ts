import type { Bind } from '../plan/aql';
import { MAX_COLLECTIONS, MAX_PLAN_NODES, MAX_VARIABLES, tooLarge } from './limits';

const PLAIN_NAME = /^[A-Za-z]\w*$/;

/** What is gathered while one statement is spelled. A value gets its parameter only here, so none goes unused. */
export class Writer {
  readonly bindVars: Record<string, unknown> = {};
  readonly secrets: string[] = [];
  readonly placeholders: { key: string; name: string; convert: (value: unknown) => unknown }[] = [];
  /** What starts a new line. */
  newline = '\n';
  /** The variables declared so far in the current query, without those of its finished subqueries. */
  variables = 0;
  readonly #binds = new Map<Bind, string>();
  readonly #collections = new Map<string, string>();
  #planNodes = 1;

  parameter(node: Bind): string {
    let key = this.#binds.get(node);
    if (key === undefined) {
      this.#binds.set(node, (key = `p${this.#binds.size}`));
      this.bindVars[key] = node.value;
      if (node.secret) this.secrets.push(key);
      if (node.placeholder) this.placeholders.push({ key, ...node.placeholder });
    }
    return `@${key}`;
  }

  collection(name: string): string {
    let key = this.#collections.get(name);
    if (key === undefined) {
      // No plain name starts with a digit, so the two kinds never meet.
      this.#collections.set(name, (key = PLAIN_NAME.test(name) ? `@${name}` : `@${this.#collections.size}`));
      if (this.#collections.size > MAX_COLLECTIONS) throw tooLarge('collections', MAX_COLLECTIONS, 'Split it.');
      this.bindVars[key] = name;
    }
    return `@${key}`;
  }

  countPlanNodes(count: number): void {
    if ((this.#planNodes += count) > MAX_PLAN_NODES) {
      throw tooLarge('steps', MAX_PLAN_NODES, 'Use fewer joins, subqueries and preloads, or split it.');
    }
  }

  countVariables(count: number): void {
    if ((this.variables += count) > MAX_VARIABLES) {
      throw tooLarge('variables', MAX_VARIABLES, 'Each join, subquery, group key and aggregate takes one. Split it.');
    }
  }
}
