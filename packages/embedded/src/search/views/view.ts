import type { Collection, Database, Index, View } from '../../storage';
import type { ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import type { SearchStore } from '../store/store';

/** Throws unless the user may put the collection into a view. */
export type Authorize = (collection: Collection) => void;

/** What the two kinds of view have in common. */
export abstract class SearchView implements View {
  abstract readonly type: 'arangosearch' | 'search-alias';
  readonly id: string;
  readonly globallyUniqueId: string;

  constructor(
    readonly database: Database,
    public name: string,
  ) {
    this.id = database.nextId();
    this.globallyUniqueId = `h${database.id}/${this.id}`;
  }

  /** The indexes that a search of the view reads. */
  abstract get stores(): readonly SearchStore[];

  /** Applies all of a change, or none of it. Unless `merges`, what it leaves out goes back to its default. */
  abstract update(definition: DefinitionReader, merges: boolean, authorize: Authorize): void;

  /** Lets go of a dropped collection, or of one dropped index of it. */
  abstract forget(collection: Collection, index?: Index): void;

  abstract properties(): ValueObject;

  summary(): ValueObject {
    const { globallyUniqueId, id, name, type } = this;
    return { globallyUniqueId, id, name, type };
  }
}
