import { camelCase } from '../../names';
import type { CollectionSurvey, Join, Survey } from '../survey/survey';
import type { RelationModel, SchemaModel } from './model';

type Schemas = ReadonlyMap<string, SchemaModel>;

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** What the named graphs let an edge collection join. */
function declaredJoins({ graphs }: Survey, edge: string): Join[] {
  return graphs
    .flatMap(({ edgeDefinitions }) => edgeDefinitions.filter(({ collection }) => collection === edge))
    .flatMap((definition) => definition.from.flatMap((from) => definition.to.map((to) => ({ from, to }))));
}

/** `@Outgoing` names its collection as in `users_posts`, which may be all that an empty one can tell. */
function joinsByName(edge: string, schemas: Schemas): Join[] {
  return [...schemas.keys()]
    .filter((from) => edge.startsWith(`${from}_`))
    .map((from) => ({ from, to: edge.slice(from.length + 1) }));
}

function addRelation(owner: SchemaModel, wanted: string, relation: Omit<RelationModel, 'name'>): void {
  const name = camelCase(wanted, 'edge');
  const free = owner.members.isFree(name) ? name : camelCase(`related ${name}`, 'edge');
  owner.relations.push({ ...relation, name: owner.members.claim(free) });
}

function joinClasses(edge: SchemaModel, joins: Join[], schemas: Schemas): void {
  const classesAt = (end: keyof Join, some: Join[]): SchemaModel[] =>
    distinct(some.map((join) => join[end]).sort()).map((collection) => schemas.get(collection)!);
  const isNamedFor = ({ collection }: SchemaModel): boolean => edge.collection.startsWith(`${collection}_`);
  edge.ends = { from: classesAt('from', joins), to: classesAt('to', joins) };
  for (const owner of edge.ends.from) {
    const leaving = joins.filter(({ from }) => from === owner.collection);
    const name = isNamedFor(owner) ? edge.collection.slice(owner.collection.length + 1) : edge.collection;
    addRelation(owner, name, { decorator: 'Outgoing', edge, targets: classesAt('to', leaving) });
  }
  for (const owner of edge.ends.to) {
    const arriving = joins.filter(({ to }) => to === owner.collection);
    const targets = classesAt('from', arriving);
    const sole = targets.length === 1 && targets[0] !== owner ? targets[0] : undefined;
    const name = sole && isNamedFor(sole) ? sole.collection : `incoming ${edge.collection}`;
    addRelation(owner, name, { decorator: 'Incoming', edge, targets });
  }
}

/** Sets the ends of an edge class, and gives the classes there a relation over it. Returns what the user should know. */
export function relate({ info, joins: stored }: CollectionSurvey, survey: Survey, schemas: Schemas): string[] {
  const edge = schemas.get(info.name)!;
  const isKnown = ({ from, to }: Join): boolean => schemas.has(from) && schemas.has(to);
  const found = [...stored, ...declaredJoins(survey, info.name)];
  const strangers = distinct(found.flatMap(({ from, to }) => [from, to]).filter((name) => !schemas.has(name)));
  const notes = strangers.map((name) => `Edges in ${info.name} reach ${name}, which has no class here.`);
  const joins = (found.length > 0 ? found : joinsByName(info.name, schemas)).filter(isKnown);
  if (joins.length > 0) {
    joinClasses(edge, joins, schemas);
    return found.length > 0 ? notes : [`${info.name} is empty, so its ends are guessed from its name.`];
  }
  const documents = [...schemas.values()].filter(({ isEdge }) => !isEdge);
  const any = documents.length > 0 ? documents : [edge];
  edge.ends = { from: any, to: any };
  return [...notes, `Nothing shows which classes ${info.name} joins, so ${edge.name} allows all. Narrow its ends.`];
}
