import { ArangoError, ErrorNum } from '../../errors';
import type { Variable } from '../syntax/ast';

/** The variables of one query or subquery. */
export class Scope {
  readonly #parent: Scope | undefined;
  /** Declared before the first loop. These outlive a `COLLECT`. */
  readonly #leading = new Map<string, Variable>();
  #inLoop: Map<string, Variable> | undefined;

  constructor(parent?: Scope) {
    this.#parent = parent;
  }

  get hasLoop(): boolean {
    return this.#inLoop !== undefined;
  }

  /** What `COLLECT … INTO` keeps by default: the variables that the user has declared since the first loop. */
  get groupVariables(): Variable[] {
    return [...this.#current.values()].filter(({ name }) => !/^(\d|\$OLD$|\$NEW$)/.test(name));
  }

  get #current(): Map<string, Variable> {
    return this.#inLoop ?? this.#leading;
  }

  enterLoop(): void {
    this.#inLoop ??= new Map();
  }

  dropLoopVariables(): void {
    this.#inLoop?.clear();
  }

  declare(variable: Variable): void {
    if (this.#findExact(variable.name)) {
      const message = `variable '${variable.name}' is assigned multiple times`;
      throw new ArangoError(ErrorNum.QUERY_VARIABLE_REDECLARED, message);
    }
    this.shadow(variable);
  }

  /** Declares `OLD` or `NEW`, which each write sets anew. */
  shadow(variable: Variable): void {
    this.#current.set(variable.name, variable);
  }

  find(name: string): Variable | undefined {
    return this.#findExact(name) ?? (name === 'OLD' || name === 'NEW' ? this.#findExact(`$${name}`) : undefined);
  }

  #findExact(name: string): Variable | undefined {
    return this.#inLoop?.get(name) ?? this.#leading.get(name) ?? (this.#parent && this.#parent.#findExact(name));
  }
}
