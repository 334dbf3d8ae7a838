import { MappingError } from '../errors/errors.js';
import { shareAcrossBuilds } from '../values/builds.js';
import { keyOfId } from '../values/numbers.js';
import { isObject, isPlainObject } from '../values/plain-data.js';
import { lastSegmentOf } from '../values/text.js';
import { identityOf } from './identity.js';
import { modelsOfValue } from './known-shapes.js';

/** A relation to another document. A repository loads it. */
export class Ref<T extends object> {
  /** The id of the other document, as text. */
  readonly id: string;
  /** The path of the other document, when it is known. A copy has it only where the id alone cannot say it. */
  declare readonly path?: string | undefined;
  /** Whether it was fetched, or made from a model. */
  readonly isLoaded: boolean;
  /** The other model. It is undefined until it is loaded, and when its document does not exist. */
  readonly value: T | undefined;

  private constructor(id: string, value?: T, path?: string) {
    this.id = id;
    this.isLoaded = value !== undefined;
    this.value = value;
    if (path !== undefined) this.path = path;
  }

  /** A relation to the document with this id. */
  static to<T extends object = never>(id: string | number): Ref<T>;
  /** A relation to a saved model, which is its loaded value. It has the model's path, if the model knows that. */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- an id must fit a relation to any model
  static to<T extends object>(modelOrId: T | string): Ref<T>;
  static to<T extends object>(modelOrId: T | string | number): Ref<T> {
    if (!isObject(modelOrId)) {
      return new Ref<T>(keyOfId(modelOrId) || refuse('Ref.to needs a model, or an id that is not empty.'));
    }
    const identities = modelsOfValue(modelOrId).map((model) => identityOf(modelOrId, model));
    const id =
      soleOf(identities.map((each) => each.id)) ||
      refuse(
        isPlainObject(modelOrId) && identities.length === 0
          ? 'Ref.to got a plain object, such as a spread, which does not show its model. Use create, or pass its id.'
          : 'Ref.to needs a model whose @DocumentId is set. Save it first, or pass its id.',
      );
    return new Ref(id, modelOrId, soleOf(identities.map((each) => each.path)));
  }

  /** A relation to the document at this path from the root, such as `products/tea/prices/eur`. */
  static at<T extends object = never>(path: string): Ref<T> {
    const bare = typeof path === 'string' ? path.replace(/^\/|\/$/g, '') : '';
    if (!bare.includes('/') || bare.split('/').includes('')) {
      refuse('Ref.at needs the path of a document, as in "authors/ada". For an id, use Ref.to.');
    }
    return new Ref<T>(lastSegmentOf(bare), undefined, bare);
  }

  static {
    shareAcrossBuilds(this, 'Ref');
  }
}

function refuse(message: string): never {
  throw new MappingError('Ref', [{ code: 'id', path: [], message }]);
}

/** A value may fit several shapes, and then those that give an answer must agree. */
function soleOf(answers: readonly (string | undefined)[]): string | undefined {
  const [answer, ...others] = new Set(answers.filter((each) => each !== undefined));
  return others.length === 0 ? answer : undefined;
}
