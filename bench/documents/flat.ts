import { DocumentId, Field } from 'firecodable';
import * as v from 'valibot';
import { z } from 'zod';
import type { Forms, Document } from './document.js';

class User {
  @DocumentId id?: string;
  @Field(String) name!: string;
  @Field(String) email!: string;
  @Field(Number) age!: number;
  @Field(Number) score!: number;
  @Field(Boolean) isActive!: boolean;
  @Field(Date) joinedAt!: Date;
}

/** Six fields, and nothing nested. */
export function flat(forms: Forms): Document<User> {
  return {
    name: 'flat',
    model: User,
    batch: 1000,
    dateKeys: ['joinedAt'],
    sample: (index) => ({
      name: `User ${index}`,
      email: `user${index}@example.com`,
      age: 20 + (index % 50),
      score: index + 0.5,
      isActive: index % 2 === 0,
      joinedAt: forms.writeDate(new Date(1_700_000_000_000 + index)),
    }),
    decode(data, id) {
      const user = new User();
      user.id = id;
      user.name = data.name;
      user.email = data.email;
      user.age = data.age;
      user.score = data.score;
      user.isActive = data.isActive;
      user.joinedAt = forms.readDate(data.joinedAt as never);
      return user;
    },
    encode: (user) => ({
      name: user.name,
      email: user.email,
      age: user.age,
      score: user.score,
      isActive: user.isActive,
      joinedAt: forms.writeDate(user.joinedAt),
    }),
    zod: z.object({
      name: z.string(),
      email: z.string(),
      age: z.number(),
      score: z.number(),
      isActive: z.boolean(),
      joinedAt: forms.zodDate,
    }),
    valibot: v.object({
      name: v.string(),
      email: v.string(),
      age: v.number(),
      score: v.number(),
      isActive: v.boolean(),
      joinedAt: forms.valibotDate,
    }),
  };
}
