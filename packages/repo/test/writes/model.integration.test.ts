// Random graph changesets against a model of plain maps and arrays.
import {
  change,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  Incoming,
  Index,
  Outgoing,
  OutgoingOne,
  Schema,
  withEdge,
} from 'arango-ecto';
import fc from 'fast-check';
import { useRepo } from './harness';

@Schema('nodes', { keyOptions: { allowUserKeys: false } })
@Index(['name'], { unique: true })
class Node extends Doc {
  @Field('string', { source: 'node_name' }) name;
  @Field('integer', { default: 0 }) size;
  @Outgoing(() => Node, { edge: () => Arc, ordered: true, onReplace: 'delete' }) next;
  @Incoming(() => Node, { edge: () => Arc, ordered: true, onReplace: 'delete' }) previous;
  @Outgoing(() => Node, { onReplace: 'delete', onDelete: 'cascade' }) parts;
  @OutgoingOne(() => Node, { onReplace: 'delete' }) best;
}

@EdgeSchema('arcs', { from: () => [Node], to: () => [Node] })
class Arc extends Edge {
  @Field('integer', { default: 0 }) weight;
}

const t = useRepo([Node]);
const RELATIONS = ['next', 'previous', 'parts', 'best'];
const MIRRORS = { next: 'previous', previous: 'next' };

const maybe = fc.option(fc.nat(9), { nil: undefined });
const { vertex } = fc.letrec((tie) => ({
  vertex: fc.record({
    /** Picks a stored node, or else it is a new one. */
    pick: fc.option(fc.nat(30), { nil: undefined, freq: 2 }),
    size: maybe,
    weight: maybe,
    clashes: fc.nat(25).map((roll) => roll === 13),
    relation: fc.constantFrom(...RELATIONS),
    entries: fc.option(fc.array(tie('vertex'), { maxLength: 4 }), {
      nil: undefined,
      maxDepth: 2,
      depthIdentifier: 'graph',
    }),
  }),
}));
const command = fc.oneof({ arbitrary: fc.record({ write: vertex }), weight: 6 }, fc.record({ remove: fc.nat(30) }));

const blankNode = () => ({ size: 0, next: [], previous: [], parts: [], best: [] });
const arcKey = (relation, owner, other) => (relation === 'next' ? `${owner}>${other}` : `${other}>${owner}`);

function setList(model, owner, relation, names) {
  const mirror = MIRRORS[relation];
  const before = model.nodes[owner][relation];
  for (const name of mirror ? before.filter((it) => !names.includes(it)) : []) {
    model.nodes[name][mirror] = model.nodes[name][mirror].filter((it) => it !== owner);
    delete model.weights[arcKey(relation, owner, name)];
  }
  for (const name of mirror ? names.filter((it) => !before.includes(it)) : []) {
    model.nodes[name][mirror].push(owner);
    model.weights[arcKey(relation, owner, name)] = 0;
  }
  model.nodes[owner][relation] = names;
}

function removeNode(model, name) {
  const node = model.nodes[name];
  if (!node) return;
  delete model.nodes[name];
  for (const other of Object.values(model.nodes))
    for (const it of RELATIONS) other[it] = other[it].filter((entry) => entry !== name);
  for (const key of Object.keys(model.weights)) if (key.split('>').includes(name)) delete model.weights[key];
  for (const part of node.parts) removeNode(model, part);
}

/** Builds the changeset for a description, and applies the same description to the model. */
function build(write, spec, name) {
  const { model, loaded } = write;
  const isFirst = !write.seen.has(name);
  write.seen.add(name);
  let changeset = loaded[name] ? change(loaded[name]) : change(new Node(), { name }).uniqueConstraint('name');
  // Two changesets that disagree about one document have no right answer, so a second one only mentions it.
  if (!isFirst) return changeset;
  if (!loaded[name] && spec.clashes && write.taken) {
    changeset = changeset.putChange('name', write.taken);
    write.mustFail = true;
  }
  if (spec.size !== undefined) changeset = changeset.putChange('size', (model.nodes[name].size = spec.size));
  const { relation } = spec;
  // The same goes for the two ends of one edge, so a write keeps to one side.
  if (!spec.entries || write.sides.has(MIRRORS[relation] ?? 'none')) return changeset;
  write.sides.add(relation);
  const named = new Map(
    spec.entries.slice(0, relation === 'best' ? 1 : undefined).map((entry) => [nameFor(write, entry), entry]),
  );
  setList(model, name, relation, [...named.keys()]);
  const entries = [...named].map(([other, entry]) => {
    const child = build(write, entry, other);
    if (!MIRRORS[relation] || entry.weight === undefined) return child;
    return withEdge(child, { weight: (model.weights[arcKey(relation, name, other)] = entry.weight) });
  });
  return changeset.putGraph(relation, relation === 'best' ? (entries[0] ?? null) : entries);
}

function nameFor({ model, loaded }, { pick }) {
  const stored = Object.keys(loaded).sort();
  if (pick !== undefined && stored.length > 0) return stored[pick % stored.length];
  const name = `n${model.counter++}`;
  model.nodes[name] = blankNode();
  return name;
}

/** The database in the model's form, from the raw documents. */
async function readDatabase() {
  const [documents, arcs, parts, best] = await Promise.all(
    ['nodes', 'arcs', 'nodes_parts', 'nodes_best'].map(t.stored),
  );
  const names = Object.fromEntries(documents.map((it) => [it._id, it.node_name]));
  const nodes = Object.fromEntries(documents.map((it) => [it.node_name, { ...blankNode(), size: it.size }]));
  const add = (edges, relation, near, far, order) => {
    for (const edge of order ? edges.toSorted((a, b) => a[order] - b[order]) : edges)
      nodes[names[edge[near]]][relation].push(names[edge[far]]);
    if (order) expect(new Set(edges.map((edge) => `${edge[near]} ${edge[order]}`)).size).toBe(edges.length);
  };
  add(arcs, 'next', '_from', '_to', 'position');
  add(arcs, 'previous', '_to', '_from', 'inversePosition');
  add(parts, 'parts', '_from', '_to');
  add(best, 'best', '_from', '_to');
  return { nodes, weights: Object.fromEntries(arcs.map((it) => [`${names[it._from]}>${names[it._to]}`, it.weight])) };
}

function comparable({ nodes, weights }) {
  return {
    nodes: Object.fromEntries(Object.entries(nodes).map(([name, it]) => [name, { ...it, parts: it.parts.toSorted() }])),
    weights,
  };
}

it('stores what a plain model holds, after any sequence of graph changesets', async () => {
  const tally = { written: 0, refused: 0, removed: 0, edges: 0 };
  async function run(commands) {
    await t.repo.deleteAll(Node);
    let model = { nodes: {}, weights: {}, counter: 0 };
    for (const { write: spec, remove } of commands) {
      const rows = await t.repo.preload(await t.repo.all(Node), Object.fromEntries(RELATIONS.map((it) => [it, true])));
      const loaded = Object.fromEntries(rows.map((node) => [node.name, node]));
      const stored = Object.keys(loaded).sort();
      if (spec) {
        const write = {
          model: JSON.parse(JSON.stringify(model)),
          loaded,
          taken: stored[0],
          seen: new Set(),
          sides: new Set(),
          mustFail: false,
        };
        const result = await t.repo.insertOrUpdate(build(write, spec, nameFor(write, spec)));
        expect(result.ok).toBe(!write.mustFail);
        if (result.ok) model = write.model;
        tally[result.ok ? 'written' : 'refused']++;
      } else if (stored.length > 0) {
        await t.repo.deleteOrThrow(loaded[stored[remove % stored.length]]);
        removeNode(model, stored[remove % stored.length]);
        tally.removed++;
      }
      expect(comparable(await readDatabase())).toEqual(comparable(model));
      tally.edges += Object.keys(model.weights).length;
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(command, { minLength: 5, maxLength: 10 }), run), {
    seed: 20240304,
    numRuns: 20,
  });
  expect(Object.values(tally).every((count) => count > 0)).toBe(true);
});
