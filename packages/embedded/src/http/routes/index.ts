import type { Route } from '../route';
import { analyzerRoutes } from './analyzers';
import { collectionRoutes } from './collections';
import { cursorRoutes } from './cursors';
import { databaseRoutes } from './databases';
import { documentRoutes } from './documents';
import { graphDocumentRoutes } from './graph-documents';
import { graphRoutes } from './graphs';
import { importRoutes } from './import';
import { indexRoutes } from './indexes';
import { loginRoutes } from './logins';
import { queryRoutes } from './queries';
import { serverRoutes } from './server';
import { transactionRoutes } from './transactions';
import { userRoutes } from './users';
import { viewRoutes } from './views';

export const ROUTES: readonly Route[] = [
  ...analyzerRoutes,
  ...collectionRoutes,
  ...cursorRoutes,
  ...databaseRoutes,
  ...documentRoutes,
  ...graphDocumentRoutes,
  ...graphRoutes,
  ...importRoutes,
  ...indexRoutes,
  ...loginRoutes,
  ...queryRoutes,
  ...serverRoutes,
  ...transactionRoutes,
  ...userRoutes,
  ...viewRoutes,
];
