import { change, Doc, Edge, EdgeSchema, Field, from, HasMany, Incoming, Outgoing, Schema } from 'arango-ecto';
import { errorsOf, operationsOf, times, useRepo } from './harness';

@Schema('folders')
class Folder extends Doc {
  @Outgoing(() => [Folder, File], { edge: 'contains', onDelete: 'cascade' }) children;
  @Outgoing(() => File, { edge: 'shows', onDelete: 'cascade', where: { kind: { in: ['temp'] } } }) scratch;
  @HasMany(() => Memo, { foreignKey: 'folderId', onDelete: 'nullify' }) memos;
}

@Schema('files')
class File extends Doc {
  @Field('string', { source: 'file_kind' }) kind;
  @Incoming(() => File, { edge: 'imports', onDelete: 'restrict' }) importers;
  @HasMany(() => Memo, { foreignKey: 'fileId', onDelete: 'cascade' }) memos;
}

@Schema('memos')
class Memo extends Doc {
  @Field('string', { source: 'folder_id' }) folderId;
  @Field('string') fileId;
  @HasMany(() => Memo, { foreignKey: 'replyTo', onDelete: 'restrict' }) replies;
  @Field('string') replyTo;
}

/** No relation of File or Folder leads here. */
@EdgeSchema('shortcuts', { from: () => [Folder], to: () => [File] })
class Shortcut extends Edge {}

@EdgeSchema('remarks', { from: () => [Folder], to: () => [Shortcut] })
class Remark extends Edge {}

@Schema('logs')
class Log extends Doc {}

const t = useRepo([Folder, Shortcut, Remark, Log]);
const make = (schema, id, values = {}) => t.repo.insertOrThrow(change(new schema(), { id, ...values }));
const keys = async (collection) => (await t.stored(collection)).map(({ _key }) => _key);
const connect = (collection, ...pairs) =>
  t.repo.database
    .collection(collection)
    .insertMany(pairs.map((pair) => ({ _from: pair.split('>')[0], _to: pair.split('>')[1] })));

it('takes one request where nothing can depend on the document', async () => {
  const log = await make(Log, 'a');
  let deleted;
  expect(await operationsOf(async () => (deleted = await t.repo.deleteOrThrow(log)))).toEqual(['remove']);
  expect(deleted).toEqual(log);
  expect(deleted).not.toBe(log);
});

it.each([
  ['singly', (file) => t.repo.deleteOrThrow(file)],
  ['in bulk', () => t.repo.deleteAll(from(File).where({ id: 'a' }))],
])('removes edges from every known collection, and the edges at those edges: %s', async (_, remove) => {
  const [file] = [await make(File, 'a'), await make(File, 'b'), await make(Folder, 'f')];
  await connect('contains', 'folders/f>files/a', 'folders/f>files/b');
  await connect('imports', 'files/a>files/b');
  await make(Shortcut, 's', { _from: 'folders/f', _to: 'files/a' });
  await make(Remark, 'r', { _from: 'folders/f', _to: 'shortcuts/s' });
  await remove(file);
  expect(await Promise.all(['contains', 'imports', 'shortcuts', 'remarks'].map(t.pairs))).toEqual([
    ['folders/f>files/b'],
    [],
    [],
    [],
  ]);
  expect([await keys('files'), await keys('folders')]).toEqual([['b'], ['f']]);
});

it('cascades through cycles, diamonds and keys, and never to a namesake in another collection', async () => {
  const [root] = await Promise.all(['a', 'b', 'c', 'x'].map((id) => make(Folder, id)));
  await Promise.all(['x', 'b'].map((id) => make(File, id)));
  await make(Memo, 'onFile', { fileId: 'x', folderId: 'a' });
  await make(Memo, 'onFolder', { folderId: 'c' });
  await connect(
    'contains',
    'folders/a>folders/b',
    'folders/a>folders/c',
    'folders/b>folders/c',
    'folders/c>folders/a',
    'folders/a>folders/a',
    'folders/c>files/x',
    'folders/a>files/gone',
  );
  await t.repo.deleteOrThrow(root);
  expect([await keys('folders'), await keys('files'), await keys('contains')]).toEqual([['x'], ['b'], []]);
  expect(await t.stored('memos')).toMatchObject([{ _key: 'onFolder', folder_id: null }]);
});

it("cascades only to the members that a relation's where lets in", async () => {
  const folder = await make(Folder, 'f');
  await Promise.all([make(File, 'temp', { kind: 'temp' }), make(File, 'real')]);
  await connect('shows', 'folders/f>files/temp', 'folders/f>files/real');
  await t.repo.deleteOrThrow(folder);
  expect([await keys('files'), await keys('shows')]).toEqual([['real'], []]);
});

it('cascades to any number of documents with the same requests', async () => {
  async function requestsFor(count) {
    const folder = await t.repo.insertOrThrow(
      change(new Folder()).putGraph(
        'children',
        times(count, () => new File()),
      ),
    );
    return operationsOf(() => t.repo.deleteOrThrow(folder));
  }
  await requestsFor(1);
  expect(await requestsFor(1200)).toEqual(await requestsFor(1));
  expect(await keys('files')).toEqual([]);
});

describe('restrict', () => {
  let library, folder;
  beforeEach(async () => {
    [library, , folder] = [await make(File, 'library'), await make(File, 'app'), await make(Folder, 'f')];
    await connect('imports', 'files/app>files/library');
    await connect('contains', 'folders/f>files/library');
  });

  it('lands on the relation, or on $root behind a cascade', async () => {
    expect(errorsOf(await t.repo.delete(library))).toEqual({ importers: ['are still associated with this entry'] });
    expect(errorsOf(await t.repo.delete(folder))).toEqual({
      $root: ['cannot be deleted while File.importers has entries'],
    });
    expect([await keys('files'), await keys('folders')]).toEqual([['app', 'library'], ['f']]);
  });

  it('throws from a bulk delete, which it undoes', async () => {
    await expect(t.repo.deleteAll(from(File).where({ id: 'library' }))).rejects.toMatchObject({
      code: 'delete_restricted',
      fields: ['importers'],
    });
    expect(await keys('files')).toEqual(['app', 'library']);
  });

  it('does not count documents that go too', async () => {
    await connect('contains', 'folders/f>files/app');
    await t.repo.deleteOrThrow(folder);
    expect(await keys('files')).toEqual([]);
  });

  it('does not count a dangling edge', async () => {
    await t.repo.database.collection('files').remove('app');
    await t.repo.deleteOrThrow(library);
    expect(await keys('imports')).toEqual([]);
  });

  it('holds for references by key', async () => {
    const memo = await make(Memo, 'a');
    await make(Memo, 'b', { replyTo: 'a' });
    expect(Object.keys(errorsOf(await t.repo.delete(memo)))).toEqual(['replies']);
    expect(await t.repo.deleteAll(Memo)).toMatchObject({ count: 2 });
  });

  it('leaves a transaction usable, as it has written nothing', async () => {
    await t.repo.transaction(async (tx) => {
      expect((await tx.delete(library)).ok).toBe(false);
      await make(Log, 'refused');
    });
    expect(await keys('logs')).toEqual(['refused']);
  });
});

it('keeps the dependents if the document itself is stale', async () => {
  const folder = await t.repo.insertOrThrow(change(new Folder()).putGraph('children', [new File()]));
  await t.repo.updateOrThrow(change(folder), { force: true });
  await expect(t.repo.delete(change(folder).optimisticLock())).rejects.toMatchObject({ code: 'stale_entry' });
  expect([await keys('files'), await keys('contains')].map((it) => it.length)).toEqual([1, 1]);
});

it('lets racing deletes share the edge between them', async () => {
  await t.repo.insertAll(
    Folder,
    times(5, (at) => ({ id: `f${at}` })),
  );
  await t.repo.insertAll(
    File,
    times(5, (at) => ({ id: `f${at}` })),
  );
  await connect('shows', ...times(25, (at) => `folders/f${at % 5}>files/f${Math.floor(at / 5)}`));
  const all = [...(await t.repo.all(Folder)), ...(await t.repo.all(File))];
  await Promise.all(all.map((it) => t.repo.deleteOrThrow(it)));
  expect([await keys('folders'), await keys('files'), await keys('shows')]).toEqual([[], [], []]);
});
