import { plainToInstance } from 'class-transformer';
import { jsonConverter, type MappingError } from 'firecodable';
import { Author } from './author.js';
import { Book } from './book.js';
import { Inferred, Shop, Tool } from './shop.js';

const shops = jsonConverter(Shop);
const address = { zip: '8001' };
const input = {
  id: 's1',
  shop_name: 'Corner',
  status: 1,
  address,
  products: { t1: { kind: 'tool', price: 5, checks: { first: '2024-03-05T00:00:00.000Z' } } },
  parent: { shop_name: 'Head', status: 0, address, is_secret: true, stars: 5 },
  stars: 4,
  colour: 'red',
};

// Before any converter has looked at the class.
const seenByClassTransformer = plainToInstance(Book, { heading: 'Dune' }).title;
const shop = shops.fromJson(input);
const refusal = shops.safeFromJson({ status: 'Open', address: {} }) as { error: MappingError };
const author = jsonConverter(Author).fromJson({
  name: 'Ada',
  books: [{ heading: 'Notes', editors: [{ name: 'Bo' }] }],
});
const inferred = jsonConverter(Inferred).fromJson({ opened: '2024-03-05', address, count: 1 });

console.log(
  JSON.stringify({
    written: shops.toJson(shop),
    classes: [
      shop.products[0] instanceof Tool,
      shop.parent instanceof Shop,
      author.books[0] instanceof Book,
      author.books[0]?.editors?.[0] instanceof Author,
    ],
    issues: refusal.error.issues.map(({ code, path }) => `${code} ${path.join('.')}`).sort(),
    seenByClassTransformer,
    inferred: [inferred.opened instanceof Date, 'postalCode' in inferred.address],
  }),
);
