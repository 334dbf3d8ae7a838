import { tz } from '@date-fns/tz';
import { format } from 'date-fns/format';
import { parse } from 'date-fns/parse';
import type { FieldType } from '../../declaring/type-input.js';
import { ModelError } from '../../errors/errors.js';
import { defineType } from '../define-type.js';
import { type DateForm, dateFormCodec, formattedBy } from './date-form.js';

/** Options of {@link dateText}. */
export interface DateTextOptions {
  /** An IANA name such as `'Europe/Paris'`, or an offset such as `'+02:00'`. The default is UTC. */
  readonly timeZone?: string;
}

function textForm(pattern: string, timeZone: string): DateForm {
  const options = { in: tz(timeZone) };
  // It supplies what the pattern leaves out, so that a result never depends on the day it is read.
  const reference = options.in(Date.UTC(2000, 0, 2));
  reference.setFullYear(2000, 0, 1);
  reference.setHours(0, 0, 0, 0);
  try {
    parse(format(reference, pattern, options), pattern, reference, options);
  } catch (cause) {
    throw new ModelError(
      `dateText cannot use "${pattern}" in the time zone "${timeZone}": ${String(cause)}`,
      {
        cause,
      },
    );
  }
  return {
    storedAs: 'string',
    expected: `a date in the pattern "${pattern}"`,
    parse: (stored) =>
      typeof stored === 'string' ? parse(stored, pattern, reference, options).getTime() : undefined,
    ...formattedBy((date) => format(date, pattern, options)),
  };
}

/**
 * A Date that is stored as text in a date-fns pattern.
 *
 * @example
 * ```ts
 * class Invoice {
 *   @Field(dateText('dd.MM.yyyy', { timeZone: 'Europe/Berlin' })) due!: Date;
 * }
 * ```
 */
export function dateText(pattern: string, { timeZone = 'UTC' }: DateTextOptions = {}): FieldType<Date> {
  return defineType('dateText', { codec: (scope) => dateFormCodec(textForm(pattern, timeZone), scope) });
}
