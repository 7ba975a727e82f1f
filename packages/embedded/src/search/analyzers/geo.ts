import { pointAt, tryParseShape } from '../../geo/geojson';
import { pointShape, type Shape } from '../../geo/shape';
import { getPath, type Value, type ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import type { Tokenizer } from './analyzer';

function geoTokenizer(
  definition: DefinitionReader,
  properties: ValueObject,
  readShape: (value: Value) => Shape | undefined,
): Tokenizer {
  // These tune the speed of a server's look-ups, and change no result.
  const tuning = definition.object('options', {});
  const maxLevel = tuning.integer('maxLevel', 23, 0, 30);
  const options = {
    maxCells: tuning.integer('maxCells', 20),
    minLevel: tuning.integer('minLevel', 4, 0, maxLevel),
    maxLevel,
  };
  return { properties: { ...properties, options }, tokenize: () => [], readShape };
}

function shapeTokenizer(definition: DefinitionReader, properties: ValueObject): Tokenizer {
  const type = definition.choice('type', ['shape', 'centroid', 'point'], 'shape');
  return geoTokenizer(definition, { type, ...properties }, (value) => {
    const shape = tryParseShape(value, properties.legacy === true);
    if (!shape || type === 'shape' || shape.type === 'Point') return shape;
    return type === 'centroid' ? pointShape(shape.centroid) : undefined;
  });
}

export function geoJsonTokenizer(properties: DefinitionReader): Tokenizer {
  return shapeTokenizer(properties, { legacy: properties.boolean('legacy', false) });
}

export function geoS2Tokenizer(properties: DefinitionReader): Tokenizer {
  const format = properties.choice('format', ['latLngDouble', 'latLngInt', 's2Point'], 'latLngDouble');
  return shapeTokenizer(properties, { format });
}

/** `[latitude, longitude]`, or an object with an attribute for each. */
export function geoPointTokenizer(properties: DefinitionReader): Tokenizer {
  const latitude = properties.strings('latitude', []);
  const longitude = properties.strings('longitude', []);
  if ((latitude.length === 0) !== (longitude.length === 0)) {
    throw properties.refuse('latitude', "given together with 'longitude'");
  }
  return geoTokenizer(properties, { latitude, longitude }, (value) => {
    if (latitude.length > 0) return pointAt(getPath(value, latitude), getPath(value, longitude));
    return Array.isArray(value) && value.length === 2 ? pointAt(value[0], value[1]) : undefined;
  });
}
