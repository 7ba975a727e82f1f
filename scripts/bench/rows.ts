import { BATCH_SIZE, MANY } from './documents';

/** A file in sides/, one of its exports, and the size to give it. */
export type SideName = readonly [file: string, name: string, size?: number];

export interface Row {
  readonly name: string;
  readonly unit: string;
  readonly sides: Readonly<Record<string, SideName>>;
  /** The first side may cost at most `target` times the second. Without a target, the ratio is only shown. */
  readonly ratios: readonly (readonly [side: string, base: string, target?: number])[];
  /** For work that a process does only once: each round gets a new one, and nothing is warmed up. */
  readonly isCold?: boolean;
  readonly rounds?: number;
}

function scaling(name: string): Row {
  return {
    name,
    unit: 'ms',
    sides: { '10,000': ['ours', name, 10_000], '1,000': ['ours', name, 1000] },
    ratios: [['10,000', '1,000', 12]],
  };
}

export const ROWS: readonly Row[] = [
  {
    name: 'get',
    unit: 'µs',
    sides: {
      '`repo.get`': ['ours', 'get'],
      arangojs: ['arangojs', 'get'],
      'undici `request`': ['undici', 'get'],
      'undici `dispatch`': ['undici', 'getByDispatch'],
    },
    ratios: [
      ['`repo.get`', 'arangojs', 0.25],
      ['`repo.get`', 'undici `request`', 1.3],
      ['`repo.get`', 'undici `dispatch`'],
    ],
  },
  {
    name: 'query',
    unit: 'µs',
    sides: {
      '`repo.all`': ['ours', 'query'],
      prepared: ['ours', 'prepared'],
      arangojs: ['arangojs', 'query'],
      'undici `request`': ['undici', 'query'],
      'undici `dispatch`': ['undici', 'queryByDispatch'],
    },
    ratios: [
      ['`repo.all`', 'arangojs', 0.25],
      ['`repo.all`', 'undici `request`', 1.6],
      ['`repo.all`', 'undici `dispatch`'],
      ['prepared', '`repo.all`'],
    ],
  },
  {
    name: 'stream',
    unit: 'ms',
    sides: { '`repo.stream`': ['ours', 'stream'], arangojs: ['arangojs', 'stream'] },
    ratios: [['`repo.stream`', 'arangojs', 1.1]],
  },
  {
    name: 'insert',
    unit: 'ms',
    sides: {
      '`repo.insertAll`': ['ours', 'insert'],
      'arangojs, one call': ['arangojs', 'insert', MANY],
      'arangojs, 1,000 a call': ['arangojs', 'insert', BATCH_SIZE],
    },
    ratios: [
      ['`repo.insertAll`', 'arangojs, one call', 1.2],
      ['`repo.insertAll`', 'arangojs, 1,000 a call', 1.2],
    ],
  },
  {
    name: 'compile',
    unit: 'µs',
    sides: {
      '`toAql`': ['ours', 'compile'],
      Kysely: ['kysely', 'compile'],
      'with a join': ['ours', 'compileJoin'],
      'Kysely, with a join': ['kysely', 'compileJoin'],
    },
    ratios: [
      ['`toAql`', 'Kysely', 1],
      ['with a join', 'Kysely, with a join'],
    ],
  },
  {
    name: 'memory',
    unit: 'MB',
    sides: { '1,000,000': ['ours', 'memory', 10 * MANY], '100,000': ['ours', 'memory', MANY] },
    ratios: [['1,000,000', '100,000', 1.2]],
    isCold: true,
    rounds: 3,
  },
  scaling('graph'),
  scaling('preload'),
  {
    name: 'load',
    unit: 'ms',
    sides: {
      'main entry': ['loading', 'entry'],
      'with `new Repo()`': ['loading', 'entryAndRepo'],
      undici: ['loading', 'undici'],
    },
    ratios: [
      ['main entry', 'undici', 1.3],
      ['with `new Repo()`', 'undici', 1.3],
    ],
    isCold: true,
    rounds: 15,
  },
  {
    name: 'tsc',
    unit: 'ms',
    sides: { 'arango-ecto': ['type-checking', 'ours'], Kysely: ['type-checking', 'kysely'] },
    ratios: [['arango-ecto', 'Kysely', 1.5]],
    isCold: true,
    rounds: 3,
  },
];
