// What must compile, and what must not.
import { Doc, Field, Outgoing, type Repo, Schema } from 'arango-ecto';
import { assertQueries, defineFactory } from 'arango-ecto/testing';

@Schema('members')
class Member extends Doc {
  @Field('string') name!: string;
  @Field('string') role!: 'admin' | 'guest';
  @Outgoing(() => Member) friends?: Member[];
}

export async function factories(repo: Repo): Promise<Member[]> {
  const members = defineFactory(Member, (n) => ({ name: `Member ${n}`, role: 'guest' }));
  const admin: Member = await members.extend({ role: 'admin' }).insert(repo, { friends: members.buildList(2) });

  // @ts-expect-error: no such field
  members.build({ nmae: 'Ada' });
  // @ts-expect-error: no such role
  members.build({ role: 'king' });
  // @ts-expect-error: a name is a string
  defineFactory(Member, (n) => ({ name: n }));
  // @ts-expect-error: the server sets it
  members.build({ _rev: 'a' });
  // @ts-expect-error: the relation is a list
  members.build({ friends: admin });

  return assertQueries(1, () => repo.all(Member));
}
