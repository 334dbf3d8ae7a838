import type { ModelRef } from '../model/model-class.js';
import type { ConverterOptions } from '../model/options.js';

/** What a converter was made from. A repository needs that, and users do not. */
export interface ConverterSource<T, Options = ConverterOptions<T>> {
  readonly model: ModelRef<T>;
  readonly options: Options;
}

const SOURCE = Symbol.for('firecodable.converter');

/** Notes on a converter what it was made from. */
export function withSource<Converter extends object>(converter: Converter, source: object): Converter {
  return Object.assign(converter, { [SOURCE]: source });
}

/** What a converter was made from. */
export function sourceOf<T, Options>(converter: object): ConverterSource<T, Options> {
  const source = Reflect.get(converter, SOURCE) as ConverterSource<T, Options> | undefined;
  if (source) return source;
  throw new TypeError(
    'repository takes a converter from firecodable first, and then where its models are stored.',
  );
}
