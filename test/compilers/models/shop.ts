import {
  DocumentId,
  ExplicitNull,
  Extras,
  Field,
  Ignore,
  keyedListOf,
  mapOf,
  Model,
  oneOf,
  ServerTimestamp,
} from 'firecodable';

enum Status {
  Open,
  Closed,
}

class Address {
  @Field(String, { name: 'zip' }) postalCode!: string;
}

@Model({ subtypes: { field: 'kind', types: { tool: () => Tool } } })
abstract class Product {
  @DocumentId() code?: string;
  @Field(Number) price!: number;
}

export class Tool extends Product {
  @Field(mapOf(Date)) checks = new Map<string, Date>();
}

class Entity {
  @DocumentId id?: string;
  @ServerTimestamp createdAt?: Date;
  @Field(Number) revision = 1;
  @Ignore isDirty = false;
}

@Model({ naming: 'snake_case' })
export class Shop extends Entity {
  #stars = 0;
  @Field(String) readonly shopName!: string;
  @Field(oneOf(Status)) status!: Status;
  @Field(Address) address!: Address;
  @Field(keyedListOf(Product)) products: Product[] = [];
  @ExplicitNull() @Field(String) phone: string | null = null;
  @Field(Date) @ExplicitNull closedAt!: Date | null;
  @Field(() => Shop, { optional: true }) parent?: Shop;
  @Field(Boolean) private isSecret = false;
  @Field(Number) override revision = 2;
  @Extras(String) labels: Record<string, string> = {};

  @Field(Number) get stars(): number {
    return this.isSecret ? 0 : this.#stars;
  }
  set stars(value: number) {
    this.#stars = value;
  }
}

export class Inferred {
  @Field() opened!: Date;
  @Field() address!: Address;
  @Field() count!: number;
}
