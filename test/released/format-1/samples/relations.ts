import { DocumentId, Field, mapOf, Ref, refTo, setOf } from 'firecodable';
import { make, type Samples } from '../sample.js';

class Author {
  @DocumentId() id?: string;
  @Field(String) name = '';
}

const author = refTo(() => Author, 'authors');
const authorId = refTo(() => Author, 'authors', { as: 'id' });

class Related {
  @Field(author) one!: Ref<Author>;
  @Field(author) loaded!: Ref<Author>;
  @Field(authorId) oneId!: Ref<Author>;
  @Field(refTo(Author, 'orgs/o1/authors', { as: 'reference' })) inSubcollection!: Ref<Author>;
  @Field([author]) many!: Ref<Author>[];
  @Field([author]) numbered!: Ref<Author>[];
  @Field([authorId]) manyIds!: Ref<Author>[];
  @Field(setOf(author)) set!: Set<Ref<Author>>;
  @Field(mapOf(author)) byRole!: Map<string, Ref<Author>>;
}

class Listed {
  @Field([author]) many!: Ref<Author>[];
}

const to = (...ids: string[]) => ids.map((id) => Ref.to<Author>(id));

export const relations: Samples = {
  relations: () => ({
    model: Related,
    value: make(Related, {
      one: Ref.to('ada'),
      loaded: Ref.to(make(Author, { id: 'bob', name: 'Bob' })),
      oneId: Ref.to('cy'),
      inSubcollection: Ref.to('di'),
      many: to('ada', 'bob'),
      numbered: to('0', '1'),
      manyIds: to('cy', 'di'),
      set: new Set(to('ada', 'bob')),
      byRole: new Map([['editor', Ref.to('ada')]]),
    }),
  }),
  relationsAsArrayOfIds: () => ({
    model: Listed,
    seed: { many: ['bob', 'ada', 'bob'] },
    value: make(Listed, { many: to('bob', 'ada', 'bob') }),
  }),
  relationIntoAnotherCollection: ({ kind }) =>
    kind === 'firestore'
      ? {
          model: Listed,
          seed: { many: [{ referenceValue: 'orgs/o1/authors/ada' }] },
          value: make(Listed, { many: to('ada') }),
        }
      : undefined,
};
