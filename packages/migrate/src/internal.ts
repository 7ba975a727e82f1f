// What the command line needs of this package, and users do not.
export { schemaClasses } from './config';
export { resolveTsx } from './files/import-file';
