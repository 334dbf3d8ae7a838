import type { Codec, Slot } from '../../model/codec.js';
import { classOf, type Constructor } from '../../model/model-class.js';
import { isObject, isPlainObject } from '../../model/plain-data.js';
import { compiledWhenHot } from '../compile.js';
import type { Layout, ModelCodec } from '../layout.js';
import { readModel } from '../read-model.js';
import { otherFieldOf } from '../read-others.js';
import { writeModel } from '../write-model.js';

/**
 * The codec of exactly one class. `layout` is first called after the whole graph of classes is bound, so that
 * classes may refer to each other. `codecOf` gives the codec of a subclass.
 */
export function modelCodec(
  layout: () => Layout,
  codecOf: (model: Constructor) => Codec,
  mayCompile: boolean,
): ModelCodec {
  const readOrdinarily: Codec['read'] = (stored, walk, key) => readModel(layout(), stored, walk, key);

  const writeOrdinarily: Codec['write'] = (value, walk, key) => {
    const { model } = layout();
    if (
      isObject(value) &&
      (value.constructor === model || isPlainObject(value) || classOf(value) === model)
    ) {
      return writeModel(layout(), value, walk, key);
    }
    // A subclass says for itself what it adds and what it excludes.
    if (value instanceof model) return codecOf(classOf(value)).write(value, walk, key);
    return walk.mismatch(`an instance of ${model.name} or a plain object`, value);
  };

  return {
    layout,
    read: mayCompile ? compiledWhenHot('read', layout, readOrdinarily) : readOrdinarily,
    write: mayCompile ? compiledWhenHot('write', layout, writeOrdinarily) : writeOrdinarily,
    child(name): Slot | undefined {
      const { fieldsByName, extras } = layout();
      return fieldsByName.get(name) ?? (extras?.name === name ? extras : otherFieldOf(layout(), name));
    },
  };
}
