import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BUILDS } from './builds.js';
import { useProject } from './project.js';

const MODELS = join(import.meta.dirname, 'models');

const project = useProject();

const common = { address: { zip: '8001' }, phone: null, closed_at: null, revision: 2 };

it.each(BUILDS.map((build) => [build.name, build] as const))(
  'maps alike from %s',
  (_, { compile, emitsMetadata }) => {
    for (const file of readdirSync(MODELS)) {
      project.write(file.replace(/\.ts$/, '.js'), compile(readFileSync(join(MODELS, file), 'utf8')));
    }

    expect(JSON.parse(project.run('main.js'))).toEqual({
      written: {
        ...common,
        id: 's1',
        shop_name: 'Corner',
        status: 1,
        products: { t1: { kind: 'tool', price: 5, checks: { first: '2024-03-05T00:00:00.000Z' } } },
        parent: { ...common, shop_name: 'Head', status: 0, products: {}, is_secret: true, stars: 0 },
        is_secret: false,
        stars: 4,
        colour: 'red',
      },
      classes: [true, true, true, true],
      issues: ['missing address.postalCode', 'missing shopName', 'type status'],
      seenByClassTransformer: 'Dune',
      inferred: [emitsMetadata, emitsMetadata],
    });
  },
);
