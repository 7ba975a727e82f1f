import {
  allPaths,
  allShortestPaths,
  aql,
  BelongsTo,
  Doc,
  Edge,
  EdgeSchema,
  exists,
  Field,
  firstOf,
  from,
  graph,
  HasMany,
  isNull,
  Link,
  NamedGraph,
  Outgoing,
  Schema,
  shortestPath,
  subquery,
  View,
} from 'arango-ecto';
import { edge } from '../../../query/test/support/blog';
import { ids, refusal, sortedIds, useData } from '../../../query/test/support/harness';

@Schema('tasks')
class Task extends Doc {
  @Field('string', { source: 't' }) tenant;
  @Field('datetime') deletedAt;
  @Field('string') parentId;
  @Field('string') sourceId;
  @BelongsTo(() => Task, { foreignKey: 'parentId' }) parent;
  @HasMany(() => Task, { foreignKey: 'parentId' }) children;
  @Outgoing(() => Task, { edge: () => Blocks }) blocks;
  @Outgoing(() => [Task, File], { edge: () => Cites }) cites;
}

@Schema('files')
class File extends Doc {
  @Field('string') tenant;
}

@EdgeSchema('blocks', { from: () => [Task], to: () => [Task] })
class Blocks extends Edge {
  @Field('datetime') deletedAt;
}

@EdgeSchema('cites', { from: () => [Task], to: () => [Task, File] })
class Cites extends Edge {}

@NamedGraph('work', { edges: () => [Blocks, Cites] })
class Work {}

@View('all_work')
class AllWork {
  @Link(Task, { fields: { parentId: {} } }) task;
  @Link(File, { includeAllFields: true }) file;
}

// The tenant "us" may see no document with "hidden" in its key. Only hidden ways lead from a to far.
const deletedAt = '2020-01-01T00:00:00.000Z';
const link = (from, to, more) => edge(`tasks/${from}`, `tasks/${to}`, more);
const db = useData([Task, File, Blocks, Cites, AllWork], {
  tasks: [
    { _key: 'a', t: 'us', parentId: 'hidden1', sourceId: 'files/hidden3' },
    { _key: 'b', t: 'us', parentId: 'a' },
    { _key: 'c', t: 'us' },
    { _key: 'far', t: 'us' },
    { _key: 'hidden1', t: 'them', parentId: 'a' },
    { _key: 'hidden2', t: 'us', parentId: 'a', deletedAt },
  ],
  files: [
    { _key: 'f', tenant: 'us' },
    { _key: 'hidden3', tenant: 'them' },
  ],
  blocks: [
    ...[link('a', 'b'), link('b', 'c'), link('a', 'hidden1'), link('a', 'hidden2'), link('hidden1', 'far')],
    ...[link('a', 'c', { _key: 'hidden4', deletedAt }), link('b', 'far', { _key: 'hidden5', deletedAt })],
  ],
  cites: [edge('tasks/a', 'files/f'), edge('tasks/a', 'files/hidden3', { _key: 'e' })],
});

const tasks = from(Task);
const a = tasks.where({ id: 'a' });
const us = { meta: { tenant: 'us' } };

function plainScope(query, { hasField, meta }) {
  const own = hasField('tenant') ? query.where({ tenant: meta.tenant }) : query;
  return hasField('deletedAt') && !meta.withDeleted ? own.where((row) => isNull(row.deletedAt)) : own;
}

/** The same through a subquery, which a traversal cannot prune by. */
function nestedScope(query, context) {
  const narrowed = plainScope(query, context);
  return narrowed === query ? query : query.where((row) => exists(narrowed.where({ id: row.id })));
}

beforeAll(() => db.repo.syncView(AllWork));

test('the conditions reach roots, joins and preloads, out of the reach of orWhere', async () => {
  const repo = db.open({ prepareQuery: plainScope });
  const query = a.orWhere({ id: 'hidden1' }).join('blocks').preload({ parent: true });
  expect(
    await db.run(
      () => repo.all(query, us),
      [
        'WITH @@tasks',
        'FOR t_1 IN @@tasks',
        'FILTER t_1.`t` == @p0 AND t_1.`deletedAt` == null',
        'FOR b_2, e_3 IN 1..1 OUTBOUND t_1.`_id` @@blocks OPTIONS { "vertexCollections": ["tasks"] }',
        'FILTER b_2 != null AND b_2.`t` == @p1 AND b_2.`deletedAt` == null AND e_3.`deletedAt` == null',
        'FILTER t_1.`_key` == @p2 OR t_1.`_key` == @p3',
        'RETURN [t_1, (',
        'FOR p_4 IN @@tasks',
        'FILTER p_4.`_key` == t_1.`parentId` AND p_4.`t` == @p4 AND p_4.`deletedAt` == null',
        'RETURN p_4',
        ')]',
      ],
      ['us', 'us', 'a', 'hidden1', 'us'],
    ),
  ).toMatchObject([{ id: 'a', parent: null }]);
});

describe.each([
  ['a plain scope', plainScope],
  ['a scope with a subquery', nestedScope],
])('%s', (_name, prepareQuery) => {
  let repo;
  beforeAll(() => void (repo = db.open({ prepareQuery })));
  const second = (query) => query.select((_first, row) => row);
  const lastVertex = (source) => from(source).select((path) => path.vertices.at(-1));

  test.each([
    ['a class', tasks, 'a b c far'],
    ['a collection name', from('files').select((row) => ({ id: row._key })), 'f'],
    ['a view', from(AllWork), 'a b c f far'],
    ['a search', from(AllWork).search({ parentId: 'a' }), 'b'],
    ['a view by name', from('all_work').select((row) => ({ id: row._key })), 'a b c f far'],
    ['a join on a condition', second(a.join(Task, (t, other) => other.parentId.eq(t.id))), 'b'],
    ['a join by key', second(a.join('children')), 'b'],
    ['a join over edges', second(a.join('blocks')), 'b'],
    ['a polymorphic join', second(a.join('cites')), 'f'],
    ['a left join', a.leftJoin('parent').where((_t, parent) => isNull(parent)), 'a'],
    ['a subquery', from(subquery(from(File))), 'f'],
    ['a union', from(File).union(a), 'a f'],
    ['exists', tasks.where((t) => exists(tasks.where({ id: t.parentId }))), 'b'],
    ['firstOf', a.select(() => firstOf(from(File).last())), 'f'],
    ['traverse', a.traverse('blocks', { depth: [1, 5] }), 'b c'],
    ['traverse, past a hidden short cut', a.traverse('blocks', { depth: 2 }), 'c'],
    ['traverse, from every start', tasks.traverse('blocks', { depth: [0, 1] }).distinct(), 'a b c far'],
    ['graph', from(graph([0, 5], 'outbound', 'tasks/a', Blocks)), 'a b c'],
    ['graph, from a depth', from(graph(2, 'outbound', 'tasks/a', 'blocks')), 'c'],
    ['graph, from a hidden start', from(graph([0, 1], 'outbound', 'tasks/hidden1', Blocks)), ''],
    [
      'graph, from a start that only the server knows',
      // The left join puts the files into WITH, without which a cluster would refuse this start.
      second(a.join((t) => graph(0, 'any', t.sourceId, Blocks)).leftJoin('cites')),
      '',
    ],
    ['a named graph', from(graph(1, 'outbound', 'tasks/a', Work)), 'b f'],
    [
      'a shortest path',
      from(shortestPath('outbound', 'tasks/a', 'tasks/c', Blocks)).select((path) => path.vertices.at(1)),
      'b',
    ],
    ['a path through hidden vertices', lastVertex(allPaths([1, 4], 'outbound', 'tasks/a', 'tasks/far', Blocks)), ''],
    ['a path to a hidden vertex', lastVertex(allShortestPaths('outbound', 'tasks/a', 'files/hidden3', Cites)), ''],
  ])('reaches %s', async (_place, query, expected) => {
    expect(sortedIds(await repo.all(query, us)).join(' ')).toBe(expected);
  });

  test('reaches preloads at every level', async () => {
    const spec = { parent: true, children: { parent: { children: true } }, blocks: { $edge: true }, cites: true };
    const row = await repo.one(a.preload(spec), us);
    expect([row.parent, ...[row.children[0].parent.children, row.blocks, row.cites].map(ids)]).toEqual([
      null,
      ['b'],
      ['b'],
      ['f'],
    ]);
    expect(await repo.preload(await db.repo.get(Task, 'a'), spec, us)).toEqual(row);
    expect(await repo.loader(us).preload(await db.repo.get(Task, 'a'), spec)).toEqual(row);
    expect((await repo.get(Cites, 'e', us).then((it) => repo.preload(it, { to: true }, us))).to).toBeNull();
  });

  test('no read goes around it', async () => {
    const [id, hidden, loader] = ['hidden1', tasks.where({ id: 'hidden1' }), repo.loader(us)];
    const single = [
      repo.get(Task, id, us),
      repo.getBy(Task, { id }, us),
      repo.one(hidden, us),
      loader.get(Task, id),
      loader.getBy(Task, { id }),
    ];
    expect(await Promise.all(single)).toEqual(Array(5).fill(null));
    expect(await repo.reload(await db.repo.get(Task, id), us)).toBeNull();
    expect([
      await repo.exists(hidden, us),
      await repo.count(Task, us),
      await repo.aggregate(Task, 'max', 'id', us),
    ]).toEqual([false, 4, 'far']);
    expect([(await repo.page(hidden, us)).rows, (await repo.paginate(Task, us)).total]).toEqual([[], 4]);
    expect(await repo.stream(hidden, us)[Symbol.asyncIterator]().next()).toMatchObject({ done: true });
    expect(await repo.query(aql`RETURN LENGTH(${tasks})`, us)).toEqual([4]);
    expect(await repo.transaction((tx) => tx.get(Task, id, us))).toBeNull();
    expect(await repo.updateAll(hidden, { set: { tenant: 'us' } }, us)).toEqual({ count: 0 });
    expect(await repo.deleteAll(hidden, { ...us, checks: false })).toEqual({ count: 0 });
  });

  test('a prepared query is scoped anew on each run', async () => {
    const find = repo.prepare((p) => tasks.where({ parentId: p.id }));
    const seenBy = async (meta) => sortedIds(await find.all({ id: 'a' }, { meta }));
    expect([await seenBy(us.meta), await seenBy({ tenant: 'them' })]).toEqual([['b'], ['hidden1']]);
    expect(await seenBy({ tenant: 'us', withDeleted: true })).toEqual(['b', 'hidden2']);
    await expect(seenBy({})).rejects.toEqual(refusal('undefined_in_filter', 'tenant'));
  });
});

test('the hook is told where each class is read', async () => {
  const seen = [];
  const repo = db.open({
    prepareQuery: (_query, { schema, place, operation }) => void seen.push(`${operation} ${place} ${schema.name}`),
  });
  await repo.all(
    a
      .traverse('blocks')
      .join('parent')
      .where(() => exists(from(File)))
      .preload({ children: true }),
  );
  expect(seen).toEqual(
    ['root Task', 'traversal Task', 'traversal Blocks', 'join Task', 'subquery File', 'preload Task'].map(
      (it) => `all ${it}`,
    ),
  );
});

test.each([
  ['invalid_query', (query) => query.limit(1)],
  ['invalid_query', () => from(File)],
  ['invalid_query', async (query) => query],
  ['dropped_condition', (query) => query.where((row) => row.tenant.eq('us') && isNull(row.deletedAt))],
])('a hook that could show too much is refused with %s (%#)', async (code, prepareQuery) => {
  await expect(db.open({ prepareQuery }).get(Task, 'a')).rejects.toEqual(refusal(code, 'prepareQuery'));
});
