import { DocumentId, Field, oneOf } from 'firecodable';
import * as v from 'valibot';
import { z } from 'zod';
import type { Forms, Document, Stored } from './document.js';

/** The states of an order. */
export const STATUSES = ['open', 'paid', 'shipped'] as const;

class Address {
  @Field(String) street!: string;
  @Field(String) city!: string;
  @Field(String) postcode!: string;
}

class Line {
  @Field(String) sku!: string;
  @Field(Number) quantity!: number;
  @Field(Number) price!: number;
}

/** An order: nine fields, among them an address and three lines. */
export class Order {
  @DocumentId id?: string;
  @Field(String) customer!: string;
  @Field(String) currency!: string;
  @Field(oneOf(...STATUSES)) status!: (typeof STATUSES)[number];
  @Field(Number) total!: number;
  @Field(Boolean) isGift!: boolean;
  @Field(Date) placedAt!: Date;
  @Field([String]) tags!: string[];
  @Field(Address) address!: Address;
  @Field([Line]) lines!: Line[];
}

function decodeLine(data: Stored): Line {
  const line = new Line();
  line.sku = data.sku;
  line.quantity = data.quantity;
  line.price = data.price;
  return line;
}

/** Sets the properties of an order by hand. */
export function fillOrder<T extends Order>(order: T, data: Stored, id: string, forms: Forms): T {
  order.id = id;
  order.customer = data.customer;
  order.currency = data.currency;
  order.status = data.status;
  order.total = data.total;
  order.isGift = data.isGift;
  order.placedAt = forms.readDate(data.placedAt as never);
  order.tags = data.tags;
  order.address = new Address();
  order.address.street = data.address.street;
  order.address.city = data.address.city;
  order.address.postcode = data.address.postcode;
  order.lines = data.lines.map(decodeLine);
  return order;
}

/** An order exactly as its class writes it. */
export function nested(forms: Forms): Document<Order> {
  return {
    name: 'nested',
    model: Order,
    batch: 1000,
    dateKeys: ['placedAt'],
    sample: (index) => ({
      customer: `Customer ${index}`,
      currency: 'EUR',
      status: STATUSES[index % STATUSES.length],
      total: index + 0.25,
      isGift: index % 2 === 0,
      placedAt: forms.writeDate(new Date(1_700_000_000_000 + index)),
      tags: ['web', 'priority'],
      address: { street: `${index} High Street`, city: 'Leeds', postcode: 'LS1 4AP' },
      lines: [1, 2, 3].map((quantity) => ({ sku: `sku-${quantity}`, quantity, price: 9.5 })),
    }),
    decode: (data, id) => fillOrder(new Order(), data, id, forms),
    encode: (order) => ({
      customer: order.customer,
      currency: order.currency,
      status: order.status,
      total: order.total,
      isGift: order.isGift,
      placedAt: forms.writeDate(order.placedAt),
      tags: order.tags,
      address: { street: order.address.street, city: order.address.city, postcode: order.address.postcode },
      lines: order.lines.map((line) => ({ sku: line.sku, quantity: line.quantity, price: line.price })),
    }),
    zod: z.object({
      customer: z.string(),
      currency: z.string(),
      status: z.enum(STATUSES),
      total: z.number(),
      isGift: z.boolean(),
      placedAt: forms.zodDate,
      tags: z.array(z.string()),
      address: z.object({ street: z.string(), city: z.string(), postcode: z.string() }),
      lines: z.array(z.object({ sku: z.string(), quantity: z.number(), price: z.number() })),
    }),
    valibot: v.object({
      customer: v.string(),
      currency: v.string(),
      status: v.picklist(STATUSES),
      total: v.number(),
      isGift: v.boolean(),
      placedAt: forms.valibotDate,
      tags: v.array(v.string()),
      address: v.object({ street: v.string(), city: v.string(), postcode: v.string() }),
      lines: v.array(v.object({ sku: v.string(), quantity: v.number(), price: v.number() })),
    }),
  };
}
