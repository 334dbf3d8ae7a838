import { describe, expect, it } from 'vitest';
import { BUILDS, withBabel, withSwc } from './builds.js';
import { useProject } from './project.js';

const COMPILERS = {
  // For TypeScript, SWC on its own falls back to legacy decorators, so the classes below are JavaScript.
  SWC: withSwc({ jsc: { parser: { syntax: 'ecmascript', decorators: true }, target: 'es2022' } }),
  Babel: withBabel({
    plugins: [
      ['@babel/plugin-proposal-decorators', { version: '2018-09', decoratorsBeforeExport: true }],
      '@babel/plugin-transform-class-properties',
    ],
  }),
};

const MARKERS = ['DocumentId', 'ServerTimestamp', 'ExplicitNull', 'Ignore'];
const ON_PROPERTIES = [
  ...MARKERS,
  ...MARKERS.map((name) => `${name}()`),
  'Field(String)',
  'Field()',
  'Extras()',
  "DocumentInfo('path')",
];
const CLASSES = [
  ...ON_PROPERTIES.map((decorator) => `class Book { @${decorator} value = ''; }`),
  "class Book { @Field(String) get value() { return ''; } }",
  '@Model() class Book {}',
];

const project = useProject();

describe.each(Object.entries(COMPILERS))('the 2018 form from %s', (_, compile) => {
  it('gets a ModelError from every decorator, which names experimentalDecorators', () => {
    const attempts = CLASSES.map(
      (code) => `try { ${code} } catch (error) { thrown[${JSON.stringify(code)}] = String(error); }`,
    );
    const source = `
      import { ${MARKERS.join()}, DocumentInfo, Extras, Field, Model } from 'firecodable';
      const thrown = {};
      ${attempts.join('\n')}
      console.log(JSON.stringify(thrown));`;
    project.write('main.js', compile(source));

    const refusal = expect.stringMatching(/^ModelError: .*Set experimentalDecorators/);
    expect(JSON.parse(project.run('main.js'))).toEqual(
      Object.fromEntries(CLASSES.map((code) => [code, refusal])),
    );
  });
});

it("does not take a model's legacy prototype for a descriptor", () => {
  const source = `
    import { Field, jsonConverter } from 'firecodable';
    class Descriptor {
      @Field(String) kind = 'field';
      get [Symbol.toStringTag]() { return 'Descriptor'; }
    }
    console.log(jsonConverter(Descriptor).fromJson({ kind: 'class' }).kind);`;
  project.write('main.js', BUILDS[0]!.compile(source));
  expect(project.run('main.js')).toBe('class\n');
});
