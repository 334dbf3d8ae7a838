/** The kinds of value that have a field type of their own. */
export type LeafKind =
  'string' | 'number' | 'boolean' | 'timestamp' | 'geoPoint' | 'vector' | 'bytes' | 'untyped';

/** A type that fits all the values of a sample. */
export type Inferred =
  | { readonly kind: LeafKind }
  | { readonly kind: 'list' | 'record' | 'nullable'; readonly inner: Inferred }
  | { readonly kind: 'union'; readonly members: readonly Inferred[] }
  | InferredModel;

/** A map with known keys. */
export interface InferredModel {
  readonly kind: 'model';
  readonly fields: readonly InferredField[];
  /** How many keys look like ids, and are left out because they are data. */
  readonly omitted: number;
}

/** One key of a model. */
export interface InferredField {
  readonly key: string;
  readonly type: Inferred;
  readonly isOptional: boolean;
  /** What a reader should know of the sample, such as a rare type with its count. */
  readonly remarks: readonly string[];
}
