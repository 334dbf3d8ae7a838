import { Field, type FieldOptions, type TypeInput } from 'firecodable';

/** A new model with one field, `value`, of this type. Without a type the field is untyped. */
export function boxOf(type?: TypeInput, options: FieldOptions = {}): new () => { value: any } {
  class Box {
    value: any;
  }
  (type ? Field(type, options) : Field(options))(Box.prototype, 'value');
  return Box;
}
