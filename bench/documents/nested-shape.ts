import { DocumentId, oneOf, shape, type ValueOf } from 'firecodable';
import type { Document, Forms, Stored } from './document.js';
import { nested, STATUSES } from './nested.js';

const Order = shape({
  id: DocumentId,
  customer: String,
  currency: String,
  status: oneOf(...STATUSES),
  total: Number,
  isGift: Boolean,
  placedAt: Date,
  tags: [String],
  address: shape({ street: String, city: String, postcode: String }),
  lines: [shape({ sku: String, quantity: Number, price: Number })],
});

/** The nested document as a shape. Its values are plain objects, so the hand-written code makes literals. */
export function nestedShape(forms: Forms): Document<ValueOf<typeof Order>> {
  return {
    ...nested(forms),
    name: 'nested shape',
    model: Order,
    decode: (data, id) => ({
      id,
      customer: data.customer,
      currency: data.currency,
      status: data.status,
      total: data.total,
      isGift: data.isGift,
      placedAt: forms.readDate(data.placedAt as never),
      tags: data.tags,
      address: { street: data.address.street, city: data.address.city, postcode: data.address.postcode },
      lines: data.lines.map((line: Stored) => ({
        sku: line.sku,
        quantity: line.quantity,
        price: line.price,
      })),
    }),
  };
}
