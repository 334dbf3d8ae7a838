import { Field } from 'firecodable';
import { DATE, make, type Samples } from '../sample.js';

class Inner {
  @Field(String) name = '';
}

class Kept {
  @Field(Inner) inner!: Inner;
  @Field([Date]) dates!: Date[];
  @Field(String, { optional: true }) nothing?: string;
}

export const keptForms: Samples = {
  keptForms: ({ kind }) => {
    const [seconds, nanoseconds] = [1614834367, 89_123_000];
    const dates = [
      DATE.getTime(),
      '2021-03-04T06:06:07.089+01:00',
      { seconds, nanoseconds },
      { _seconds: seconds, _nanoseconds: nanoseconds },
      ...(kind === 'firestore' ? [{ timestampValue: '2021-03-04T05:06:07.089123Z' }] : []),
    ];
    return {
      model: Kept,
      seed: { inner: { name: 'n', unknown: [1] }, dates, nothing: null, unknown: { deep: 'kept' } },
      value: make(Kept, { inner: make(Inner, { name: 'n' }), dates: dates.map(() => DATE) }),
    };
  },
};
