export { EmbeddedError, type EmbeddedOptions } from './options';
export { startEmbedded, type EmbeddedEngine } from './start';
