import { describeValue } from '../errors/describe.js';
import { MappingError, ModelError } from '../errors/errors.js';
import type { Mapper } from '../mapper/mapper.js';

/** The path of a document. An illegal id is refused, so that text from a user never addresses another path. */
export function documentPath(mapper: Mapper<object>, collectionPath: string, id: unknown): string {
  const problem = typeof id === 'string' ? mapper.store.idProblem(id) : 'is not a string';
  if (problem === undefined) return [collectionPath, id].filter(Boolean).join('/');
  const message = `${describeValue(id)} cannot be an id in ${mapper.store.name}: it is an id that ${problem}.`;
  throw new MappingError(mapper.model.name, [{ code: 'id', path: [], message }], {
    location: collectionPath,
  });
}

/** The name of the `@DocumentId` property. Without one, saving a model twice would store it twice. */
export function idPropertyOf(mapper: Mapper<object>): string {
  const name = mapper.layout.id?.name;
  if (name !== undefined) return name;
  throw new ModelError(
    `${mapper.model.name} needs a @DocumentId property, or the id option, to be saved or removed.`,
  );
}
