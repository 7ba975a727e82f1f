// The floor: HTTP and JSON.parse, with no time-outs, retries, errors or classes.
import assert from 'node:assert/strict';
import { type Dispatcher, Pool } from 'undici';
import { POOL_SIZE, TOP_TEN } from '../documents';
import { getRound, queryRound } from './rounds';
import type { Side } from './side';

type Request = Pick<Dispatcher.DispatchOptions, 'method' | 'path' | 'headers' | 'body'>;
type Send = (pool: Pool, request: Request) => Promise<unknown>;

const LOGIN = { authorization: `Basic ${btoa('root:')}` };
const LOGIN_AND_JSON = { ...LOGIN, 'content-type': 'application/json' };

/** As undici's guide shows it. */
const byRequest: Send = async (pool, request) => {
  const { statusCode, body } = await pool.request(request);
  assert.ok(statusCode < 300);
  return body.json();
};

/** The lowest level that undici offers, which skips streams and the parsing of headers. */
const byDispatch: Send = (pool, request) =>
  new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    pool.dispatch(request, {
      onConnect() {},
      onHeaders: (status) => (assert.ok(status < 300), true),
      onData: (chunk) => chunks.push(chunk) > 0,
      onComplete: () => resolve(JSON.parse(Buffer.concat(chunks).toString())),
      onError: reject,
    });
  });

function getWith(send: Send): Side {
  return ({ url }) => {
    const pool = new Pool(url, { connections: POOL_SIZE });
    return getRound((key) =>
      send(pool, { method: 'GET', path: `/_db/users/_api/document/users/${key}`, headers: LOGIN }),
    );
  };
}

function queryWith(send: Send): Side {
  return ({ url }) => {
    const pool = new Pool(url, { connections: POOL_SIZE });
    return queryRound(async () => {
      const body = JSON.stringify(TOP_TEN);
      const reply = await send(pool, { method: 'POST', path: '/_db/users/_api/cursor', headers: LOGIN_AND_JSON, body });
      return (reply as { result: unknown[] }).result;
    });
  };
}

export const get = getWith(byRequest);
export const query = queryWith(byRequest);
export const getByDispatch = getWith(byDispatch);
export const queryByDispatch = queryWith(byDispatch);
