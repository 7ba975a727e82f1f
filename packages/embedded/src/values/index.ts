export { getAttribute, getPath, hasAttribute, mergeObjects, setAttribute, type MergeOptions } from './attributes';
export { toArray, toBool, toInteger, toNumber, toText, tryNumber } from './casts';
export { compareBytes, compareStrings } from './collation';
export { compare, equals } from './compare';
export { formatJson, formatNumber } from './format';
export { distinct, hashKey } from './hash-key';
export { finiteOrNull, isObject, typeName, type TypeName, type Value, type ValueObject } from './value';
