import assert from 'node:assert/strict';
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { UserFields } from '../documents';
import { compileRound } from './rounds';
import type { Side } from './side';

export const compile: Side = () => {
  const database = new Kysely<{ users: UserFields }>({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (it) => new PostgresIntrospector(it),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  });
  return compileRound(
    (age) =>
      database
        .selectFrom('users')
        .selectAll()
        .where('age', '>=', age)
        .where('city', '=', 'Turin')
        .orderBy('score', 'desc')
        .limit(10)
        .compile(),
    ({ sql, parameters }, age) => {
      assert.equal(sql, 'select * from "users" where "age" >= $1 and "city" = $2 order by "score" desc limit $3');
      assert.deepEqual(parameters, [age, 'Turin', 10]);
    },
  );
};
