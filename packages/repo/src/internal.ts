// What the test kit shares with the repo. The main entry does not load this.
export { argumentError, checkCount } from './errors';
export { messageOf } from './telemetry/channels';
export { queryLine } from './telemetry/format';
export { checkOptions, FLAG, type Rule } from './telemetry/options';
export { collectionProperties, missingLinks } from './dynamic/definitions';
