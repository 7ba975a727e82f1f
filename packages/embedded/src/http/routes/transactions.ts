import { badParameter, notImplemented } from '../../errors';
import { option, Transaction, type Collection } from '../../storage';
import { getAttribute } from '../../values';
import { refused, route, success, type Reply, type Request, type Route } from '../route';
import { isInStreamTransaction } from '../transactional';

async function begin(request: Request): Promise<Reply> {
  const { database, rights, services } = request;
  if (isInStreamTransaction(request)) throw badParameter('a transaction cannot be begun inside another');
  const body = request.object();
  const collections = option(body, 'collections', 'object');
  if (!collections) throw badParameter("missing 'collections'");
  const declared = (access: string): Collection[] => {
    const single = getAttribute(collections, access);
    const names = typeof single === 'string' ? [single] : (option(collections, access, 'array of strings') ?? []);
    return names.map((name) => database.collection(name));
  };
  const lockTimeout = option(body, 'lockTimeout', 'number');
  if (lockTimeout !== undefined && lockTimeout < 0) throw badParameter('lockTimeout must not be negative');
  const transaction = await Transaction.begin(database, {
    read: declared('read'),
    write: declared('write'),
    exclusive: declared('exclusive'),
    allowImplicit: option(body, 'allowImplicit', 'boolean') ?? option(collections, 'allowImplicit', 'boolean'),
    lockTimeoutSeconds: lockTimeout === 0 ? Infinity : lockTimeout,
    maxSize: option(body, 'maxTransactionSize', 'number'),
    isStream: true,
    authorize: rights.authorize,
  });
  return success({ result: { id: services.transactions.add(transaction, request), status: 'running' } }, 201);
}

function status(request: Request): Reply {
  const id = request.param('id');
  return success({ result: { id, status: request.services.transactions.status(id, request) } });
}

function ending(outcome: 'committed' | 'aborted'): Route['handle'] {
  return (request) => {
    const id = request.param('id');
    request.services.transactions.end(id, request, outcome);
    return success({ result: { id, status: outcome } });
  };
}

function list(request: Request): Reply {
  const transactions = request.services.transactions.runningIds(request).map((id) => ({ id, state: 'running' }));
  return { status: 200, body: { transactions } };
}

export const transactionRoutes: Route[] = [
  route('GET', '/_api/transaction', list),
  route('POST', '/_api/transaction/begin', begin),
  route('GET', '/_api/transaction/:id', status),
  route('PUT', '/_api/transaction/:id', ending('committed')),
  route('DELETE', '/_api/transaction/:id', ending('aborted')),
  refused('POST', '/_api/transaction', () => notImplemented('JavaScript transactions; use a stream transaction')),
];
