export { type JsonConverter, jsonConverter, type JsonObject, type JsonValue } from './json/converter.js';
export type { ModelChange } from './mapper/changes.js';
export type { Changes, ModelInput, PropertyPath, ValueAt } from './mapper/path-types.js';
export type { InvalidOptions, SafeResult } from './mapper/results.js';
export { create } from './model/create.js';
export {
  DocumentId,
  ExplicitNull,
  Extras,
  Field,
  type FieldOptions,
  Ignore,
  type MarkerDecorator,
  type MemberDecorator,
  Model,
  ServerTimestamp,
  type ServerTimestampOptions,
} from './model/decorators.js';
export {
  MappingError,
  type MappingIssue,
  type MappingIssueCode,
  ModelError,
  NotFoundError,
} from './model/errors.js';
export type { FieldDecorator } from './model/field-decorator.js';
export type { ModelClass, ModelRef } from './model/model-class.js';
export type { ConverterOptions, ModelOptions, Naming, Subtypes } from './model/options.js';
export { Ref } from './model/ref.js';
export { booleanText, type BooleanTextOptions } from './model/types/boolean-text.js';
export { custom, type CustomMapping } from './model/types/custom.js';
export { dateAs, type DateFormName } from './model/types/date-as.js';
export type { FieldType, TypeInput, ValueOf } from './model/types/field-type.js';
export { keyedListOf } from './model/types/keyed-list.js';
export { setOf } from './model/types/list.js';
export { mapOf, type MapOptions, recordOf } from './model/types/map.js';
export { nullable } from './model/types/nullable.js';
export { oneOf } from './model/types/one-of.js';
export { integer } from './model/types/primitives.js';
export { type RefOptions, refTo } from './model/types/relation.js';
export type { GeoPointLike, TimestampLike, VectorLike } from './model/types/sdk-shapes.js';
export { geoPointType, timestampType, vectorType } from './model/types/sdk-values.js';
