// Everything that changes data. `loadWrites` is the way to it.
export { runMulti } from '../multi/run-multi';
export { rollBack, runTransaction } from '../transactions/run-transaction';
export { insertAll } from './bulk/insert-all';
export { explainConstraint } from './constraints';
export { deleteWithDependents } from './deletes/delete';
export { link, unlink } from './links';
export { save } from './save';
