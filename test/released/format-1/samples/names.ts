import { Field, Model, type Naming, recordOf } from 'firecodable';
import { make, type Samples } from '../sample.js';

class Inner {
  @Field(String) innerName = '';
}

@Model({ naming: 'exact' })
class OwnRule {
  @Field(String) ownName = '';
}

const PROPERTIES = [
  'word',
  'twoWords',
  'userID',
  'myURLProperty',
  'URLValue',
  'aB',
  'line2Text',
  'sha256',
  'base64URL',
  'v2API3Key',
  '_leadingMark',
  'trailingMark_',
  'has_underscore',
  'großeÄnderung',
];

class Named {
  @Field(String, { name: 'finalName' }) renamed = '';
  @Field(Inner) nestedModel!: Inner;
  @Field(OwnRule) ownRule!: OwnRule;
  @Field(recordOf(String)) mapKeys!: Record<string, string>;
}
for (const property of PROPERTIES) Field(String)(Named.prototype, property);

// Each value is its property's name, so the fixture reads as a table of the rule.
const under = (naming: Naming) => () => ({
  model: Named,
  options: { naming },
  value: make(Named, {
    ...Object.fromEntries(PROPERTIES.map((property) => [property, property])),
    renamed: 'renamed',
    nestedModel: make(Inner, { innerName: 'innerName' }),
    ownRule: make(OwnRule, { ownName: 'ownName' }),
    mapKeys: { camelKey: 'camelKey' },
  }),
});

export const names: Samples = {
  exactNames: under('exact'),
  snakeCaseNames: under('snake_case'),
  pascalCaseNames: under('PascalCase'),
  kebabCaseNames: under('kebab-case'),
  functionNames: under((property) => `x${property.toUpperCase()}`),
};
