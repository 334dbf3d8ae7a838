import { MappingError } from '../errors/errors.js';
import { shareAcrossBuilds } from '../values/builds.js';
import { keyOfId } from '../values/numbers.js';
import { type Data, isObject } from '../values/plain-data.js';
import { declarationsOf, optionsOf } from './declarations.js';
import { modelsOfValue } from './known-shapes.js';

/** A relation to another document. A repository loads it. */
export class Ref<T extends object> {
  /** The id of the other document. */
  readonly id: string;
  /** Whether it was fetched, or made from a model. */
  readonly isLoaded: boolean;
  /** The other model. It is undefined until it is loaded, and when its document does not exist. */
  readonly value: T | undefined;

  private constructor(id: string, value?: T) {
    this.id = id;
    this.isLoaded = value !== undefined;
    this.value = value;
  }

  /** A relation to the document with this id. */
  static to<T extends object = never>(id: string): Ref<T>;
  /** A relation to a saved model, which is its loaded value. */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- an id must fit a relation to any model
  static to<T extends object>(modelOrId: T | string): Ref<T>;
  static to<T extends object>(modelOrId: T | string): Ref<T> {
    const value = typeof modelOrId === 'string' ? undefined : modelOrId;
    const id = isObject(value) ? idOf(value) : modelOrId;
    if (typeof id === 'string' && id !== '') return new Ref(id, value);
    const message = value
      ? 'Ref.to needs a model whose @DocumentId is set. Save it first, or pass its id.'
      : 'Ref.to needs a model, or an id that is not empty.';
    throw new MappingError('Ref', [{ code: 'id', path: [], message }]);
  }

  static {
    shareAcrossBuilds(this, 'Ref');
  }
}

function idOf(value: Data): string | undefined {
  const ids = modelsOfValue(value).map((model) => {
    const [name = optionsOf(model).id] = [...declarationsOf(model)].find(([, { isId }]) => isId) ?? [];
    return name === undefined ? undefined : keyOfId(value[name]);
  });
  const [id, ...others] = new Set(ids.filter((each) => each !== undefined));
  return others.length === 0 ? id : undefined;
}
