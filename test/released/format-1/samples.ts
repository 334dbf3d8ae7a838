import type { Samples } from './sample.js';
import { classTransformer } from './samples/class-transformer.js';
import { collections } from './samples/collections.js';
import { decorators } from './samples/decorators.js';
import { keptForms } from './samples/kept-forms.js';
import { keys } from './samples/keys.js';
import { names } from './samples/names.js';
import { relations } from './samples/relations.js';
import { scalars } from './samples/scalars.js';
import { sdkValues } from './samples/sdk-values.js';
import { subtypes } from './samples/subtypes.js';

/** What version 0.1.0 wrote into the JSON files beside this one. */
export const samples: Samples = {
  ...scalars,
  ...sdkValues,
  ...collections,
  ...decorators,
  ...subtypes,
  ...classTransformer,
  ...names,
  ...keys,
  ...relations,
  ...keptForms,
};
