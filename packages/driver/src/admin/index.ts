export { Analyzers } from './analyzers';
export { Collections } from './collections';
export { Databases } from './databases';
export { Graphs } from './graphs';
export { Users } from './users';
export { Views } from './views';
