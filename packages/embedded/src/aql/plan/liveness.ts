import { ArangoError, ErrorNum } from '../../errors';
import type { Statement, Variable } from '../syntax/ast';
import { variablesRead, variablesSet } from '../syntax/walk-statements';

const MAX_REGISTERS = 1000;

/** Which variables of one query or subquery are still needed at each of its statements. */
export class Liveness {
  readonly #statements: readonly Statement[];
  readonly #lastRead = new Map<Variable, number>();

  constructor(statements: readonly Statement[]) {
    this.#statements = statements;
    for (const [position, statement] of statements.entries()) {
      for (const variable of variablesRead(statement)) this.#lastRead.set(variable, position);
    }
    if (this.#lastRead.size > MAX_REGISTERS) this.#checkRegisters();
  }

  get read(): Iterable<Variable> {
    return this.#lastRead.keys();
  }

  /** The variables that are set before the statement and read after it. */
  across(position: number): Variable[] {
    return this.#statements
      .slice(0, position)
      .flatMap(variablesSet)
      .filter((variable) => (this.#lastRead.get(variable) ?? -1) > position);
  }

  /** A server has a register for each variable that is needed at one time. */
  #checkRegisters(): void {
    const live = new Set<Variable>();
    for (const [position, statement] of this.#statements.entries()) {
      for (const variable of variablesSet(statement)) live.add(variable);
      for (const variable of live) if ((this.#lastRead.get(variable) ?? -1) <= position) live.delete(variable);
      if (live.size > MAX_REGISTERS) {
        throw new ArangoError(ErrorNum.RESOURCE_LIMIT, `too many registers (${MAX_REGISTERS}) needed for AQL query`);
      }
    }
  }
}
