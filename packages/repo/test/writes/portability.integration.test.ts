// What writes send must also parse on ArangoDB 4, whose new keywords the engine does not reserve.
import { change, Doc, Field, HasMany, Index, Outgoing, Schema } from 'arango-ecto';
import { eventsOf, useRepo } from './harness';

const KEYWORDS_OF_4 = /(?<![@\w])((INNER|LEFT|RIGHT|OUTER)_JOIN|MATCH|WHILE|UNTIL|SCAN|FOLD)\b/i;

@Schema('match')
@Index(['scan'], { unique: true, sparse: true })
class Match extends Doc {
  @Field('string') scan;
  @Field('string') until;
  @Outgoing(() => Match, { edge: 'fold', ordered: true, onDelete: 'cascade', where: { scan: { not: null } } }) next;
  @HasMany(() => Match, { foreignKey: 'until', onDelete: 'nullify' }) earlier;
}

const t = useRepo([Match]);

it('uses no such keyword as a name, even where the classes do', async () => {
  const events = await eventsOf(async () => {
    const write = (scan, options?) => t.repo.insertOrThrow(change(new Match(), { scan }), options);
    const [first, second] = [await write('a'), await write('b')];
    for (const onConflict of ['nothing', 'replace', { update: ['until'] }]) {
      await write('a', { onConflict, conflictTarget: 'scan' });
    }
    await t.repo.link(first, 'next', second);
    await t.repo.deleteOrThrow(first);
  });
  const queries = new Set(events.flatMap(({ query }) => query ?? []));
  expect(queries.size).toBeGreaterThanOrEqual(9);
  expect([...queries].filter((query) => KEYWORDS_OF_4.test(query))).toEqual([]);
});
