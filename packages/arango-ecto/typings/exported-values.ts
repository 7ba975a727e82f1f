// What a project with `declaration: true` exports without annotations. The public entries must name each type.
import * as orm from 'arango-ecto';
import { Doc, Edge, EdgeSchema, EmbedsMany, Field, from, Outgoing, Schema } from 'arango-ecto';
import { createSandbox, defineFactory } from 'arango-ecto/testing';

export class Step {
  @Field('string') text!: string;
}

@Schema('recipes')
export class Recipe extends Doc {
  @Field('string') title!: string;
  @EmbedsMany(() => Step) steps!: Step[];
  @Outgoing(() => Recipe, { edge: () => Variant }) variants?: Recipe[];
}

@EdgeSchema('variants', { from: () => [Recipe], to: () => [Recipe] })
export class Variant extends Edge<Recipe, Recipe> {
  @Field('string') note!: string | null;
}

declare const repo: orm.Repo;
declare const row: orm.Ref<Recipe>;
declare const token: string | undefined;

export const preloaded = from(Recipe).preload({ variants: { $edge: Variant } });
export const joined = from(Recipe).leftJoin('variants', { edge: Variant });
export const walked = from(Recipe).traverse('variants');
export const sources = [
  orm.graph(1, 'any', 'recipes/1', Variant),
  orm.shortestPath('any', 'recipes/1', 'recipes/2', Variant),
  orm.subquery(joined),
] as const;
export const expressions = [row.title, row.steps.at(0), row.title.desc(), orm.firstOf(walked)] as const;

export const changeset = orm.cast(new Recipe(), {}, ['title']);
export const entry = orm.withEdge(new Recipe(), { note: 'vegan' });
export const multi = new orm.Multi().insert('recipe', changeset);

export const decorators = [Field('string'), Outgoing(() => Recipe), orm.Index(['title'])] as const;
export const analyzer = orm.defineAnalyzer('plain', { type: 'identity' });

export const results = {
  page: repo.page(preloaded, { after: token }),
  written: repo.insert(changeset),
  loader: repo.loader(),
  transaction: repo.transaction(multi),
};
export const kit = { recipes: defineFactory(Recipe, {}), sandbox: createSandbox(repo) };
