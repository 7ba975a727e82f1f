// The classes that `pull` is about to write, with the names and options that their source will have.
import type { Namespace } from '../../names';
import type { ProfileKind } from '../survey/profile';

export type Options = Record<string, unknown>;

export type ScalarName = Exclude<ProfileKind, 'unseen' | 'object' | 'list'>;

export type TypeModel =
  | { kind: ScalarName }
  | { kind: 'vector'; dimension: number }
  | { kind: 'list'; item: TypeModel }
  | { kind: 'embed'; target: ClassModel };

export interface FieldModel {
  name: string;
  attribute: string;
  type: TypeModel;
}

export interface ClassModel {
  name: string;
  /** By attribute, without those of the system. */
  fields: Map<string, FieldModel>;
  members: Namespace;
}

export interface RelationModel {
  name: string;
  decorator: 'Outgoing' | 'Incoming';
  edge: SchemaModel;
  targets: SchemaModel[];
}

export interface IndexModel {
  name: string;
  fields: string[];
  options: Options;
}

export interface SchemaModel extends ClassModel {
  collection: string;
  isEdge: boolean;
  options: Options;
  indexes: IndexModel[];
  relations: RelationModel[];
  /** Empty but for an edge. */
  ends: { from: SchemaModel[]; to: SchemaModel[] };
}

export interface ViewModel {
  name: string;
  view: string;
  options: Options;
  links: { name: string; schema: SchemaModel; options: Options }[];
}

export interface GraphModel {
  name: string;
  graph: string;
  edges: SchemaModel[];
  orphans: SchemaModel[];
}

export interface AnalyzerModel {
  name: string;
  analyzer: string;
  definition: Options;
}

export interface Model {
  analyzers: AnalyzerModel[];
  /** Each comes before the classes that embed it. */
  embeds: ClassModel[];
  schemas: SchemaModel[];
  views: ViewModel[];
  graphs: GraphModel[];
  /** What was left out or guessed. */
  notes: string[];
}

/** Thrown for an index or a view that no decorator can express. The message completes "left out, because …". */
export class Inexpressible extends Error {}

/** The given options, but for those that are missing, empty or at the default that is listed for them. */
export function withoutDefaults(given: object, defaults: Options): Options {
  const values = given as Options;
  const matters = (name: string): boolean => {
    const value = values[name];
    return value != null && value !== defaults[name] && !(Array.isArray(value) && value.length === 0);
  };
  return Object.fromEntries(Object.keys(defaults).flatMap((name) => (matters(name) ? [[name, values[name]]] : [])));
}
