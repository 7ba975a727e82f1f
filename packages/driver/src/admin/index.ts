export { Analyzers } from './analyzers';
export { Collections } from './collections';
export { Copier } from './copier';
export { Databases } from './databases';
export { Graphs } from './graphs';
export { Users } from './users';
export { Views } from './views';
