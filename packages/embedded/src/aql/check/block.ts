import type { Expression, Statement, Variable } from '../syntax/ast';
import type { Variables } from '../syntax/token-stream';
import { reference } from '../syntax/walk';
import { Scope } from './scope';

/** A query or subquery whose names are being resolved. */
export class Block {
  readonly statements: Statement[] = [];
  readonly scope: Scope;

  /** @param current What `CURRENT` stands for outside array operators: the candidate of an `UPSERT`. */
  constructor(
    readonly variables: Variables,
    parent?: Block,
    readonly current: Variable | undefined = parent?.current,
  ) {
    this.scope = new Scope(parent?.scope);
  }

  /** Has the value computed once, ahead of the statement that is being resolved. */
  hoist(value: Expression): Expression {
    const variable = this.variables.create();
    this.statements.push({ kind: 'let', variable, value });
    return reference(variable);
  }

  hoistSubquery(statements: readonly Statement[], guard?: Expression): Expression {
    const variable = this.variables.create();
    this.statements.push({ kind: 'subquery', variable, statements, guard });
    return reference(variable);
  }
}
