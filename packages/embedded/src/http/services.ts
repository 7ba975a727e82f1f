import type { Engine } from '../storage';

/** Everything that one running server holds. */
export interface Services {
  readonly engine: Engine;
}
