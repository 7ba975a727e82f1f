import type { ChangesetState } from './state';

/** The root of the `Changeset` class. The state is private, so that no printer or serialiser can reach the params. */
export abstract class StateHolder {
  readonly #state: ChangesetState;

  /** @internal */
  constructor(state: ChangesetState) {
    this.#state = state;
  }

  /** @internal */
  get state(): ChangesetState {
    return this.#state;
  }

  /** @internal */
  withState(state: ChangesetState): this {
    return state === this.#state ? this : new (this.constructor as new (state: ChangesetState) => this)(state);
  }
}
