import type { Database } from 'firebase-admin/database';
import { DocumentId, Field, integer, migration, Model } from 'firecodable';
import { audit, infer, migrate } from 'firecodable/tools';
import { heading, show } from './print.js';

const toCents = migration({
  from: ['price'],
  to: ['cents'],
  up: ({ price }) => ({ cents: Math.round(price * 100) }),
});

@Model({ migrations: [toCents] })
class Product {
  @DocumentId() id?: string;
  @Field(String, { aliases: ['title'] }) name!: string;
  @Field(integer) cents!: number;
}

/** Infers, audits and migrates data that older programs wrote, as `npx firecodable` does. */
export async function showAdoption(database: Database): Promise<void> {
  heading('Data that was already there');
  await database.ref('products').set({
    tea: { title: 'Tea', price: 4.5 },
    jam: { name: 'Jam', cents: 320 },
    pie: { name: 'Pie', cents: 'ask' },
  });
  show('infer', (await infer({ database, store: 'database', path: 'products' })).trimEnd());

  const config = { database: { products: Product } };
  const findings = (await audit(config, { database })).collections.flatMap((each) => each.findings);
  show(
    'audit',
    findings.map(({ kind, path, samples }) => `${kind}: ${path} in ${samples.join(', ')}`).join('\n'),
  );

  await migrate(config, { database, write: true });
  show('migrated', (await database.ref('products/tea').get()).val());
}
