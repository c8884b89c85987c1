import type { BuiltinFunction } from '../../interpreter/functions.js';
import { characterFunctions } from './characters.js';
import { conversionFunctions } from './conversions.js';
import { datatypeFunctions } from './datatype.js';
import { dateFunctions } from './dates.js';
import { introspectionFunctions } from './introspection.js';
import { numberFunctions } from './numbers.js';
import { randomFunctions } from './random.js';
import { searchFunctions } from './searches.js';
import { streamFunctions } from './streams.js';
import { stringFunctions } from './strings.js';
import { timeFunctions } from './times.js';
import { wordFunctions } from './words.js';

/** The functions of the standard and the common extensions, under their headings in the reference page. */
export const standardFamilies: Readonly<Record<string, readonly BuiltinFunction[]>> = {
  Strings: [...stringFunctions, ...searchFunctions, ...characterFunctions, ...datatypeFunctions],
  Words: wordFunctions,
  Numbers: [...numberFunctions, ...randomFunctions],
  Conversions: conversionFunctions,
  'Date and time': [...dateFunctions, ...timeFunctions],
  Streams: streamFunctions,
  'The running exec': introspectionFunctions,
};

export const standardFunctions: readonly BuiltinFunction[] = Object.values(standardFamilies).flat();
