import { Field, Model } from 'firecodable';
import { make, type Samples } from '../sample.js';

@Model({ subtypes: { field: 'kind', types: { cat: () => Cat, dog: () => Dog }, fallback: () => Pet } })
class Pet {
  @Field(String) name = '';
}

class Cat extends Pet {
  @Field(Number) lives = 9;
}

class Dog extends Pet {
  readonly kind = 'dog';
}

@Model({ subtypes: { field: 'code', types: { 1: () => One, 2: () => Two } } })
class Coded {
  @Field(String) name = 'coded';
}

class One extends Coded {}

class Two extends Coded {
  @Field(Number) readonly code: number = 2;
}

class Home {
  @Field([Pet]) pets!: Pet[];
  @Field([Coded]) codes!: Coded[];
}

export const subtypes: Samples = {
  subtype: () => ({ model: Pet, value: make(Cat, { name: 'Tom', lives: 7 }) }),
  nestedSubtypes: () => ({
    model: Home,
    value: make(Home, {
      pets: [make(Cat, { name: 'Tom' }), make(Dog, { name: 'Rex' })],
      codes: [new One(), new Two()],
    }),
  }),
  fallbackSubtype: () => ({
    model: Pet,
    seed: { kind: 'fish', name: 'Wanda', fins: 5 },
    value: make(Pet, { name: 'Wanda' }),
  }),
};
