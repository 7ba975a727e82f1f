// What writes by query share with the others.
export { explainConstraint } from './constraints';
export { deleteWithDependents } from './deletes/delete';
