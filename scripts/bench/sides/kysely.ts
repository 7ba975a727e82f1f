import assert from 'node:assert/strict';
import {
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type SelectQueryBuilder,
} from 'kysely';
import type { UserFields } from '../documents';
import { compileRound } from './rounds';
import type { Side } from './side';

interface Tables {
  users: UserFields & { id: string };
  posts: { userId: string; title: string };
}

const database = new Kysely<Tables>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (it) => new PostgresIntrospector(it),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});

const CLAUSES = 'where "age" >= $1 and "city" = $2 order by "score" desc limit $3';

function topTen(age: number, city: string): SelectQueryBuilder<Tables, 'users', object> {
  return database
    .selectFrom('users')
    .where('age', '>=', age)
    .where('city', '=', city)
    .orderBy('score', 'desc')
    .limit(10);
}

export const compile: Side = () =>
  compileRound(
    (age) => topTen(age, 'Turin').selectAll().compile(),
    ({ sql, parameters }, age) => {
      assert.equal(sql, `select * from "users" ${CLAUSES}`);
      assert.deepEqual(parameters, [age, 'Turin', 10]);
    },
  );

export const compileJoin: Side = () =>
  compileRound(
    (age) => topTen(age, 'Turin').innerJoin('posts', 'posts.userId', 'users.id').select(['name', 'title']).compile(),
    ({ sql, parameters }, age) => {
      assert.equal(
        sql,
        `select "name", "title" from "users" inner join "posts" on "posts"."userId" = "users"."id" ${CLAUSES}`,
      );
      assert.deepEqual(parameters, [age, 'Turin', 10]);
    },
  );
