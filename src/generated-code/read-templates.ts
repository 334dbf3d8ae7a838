import type { MappedField } from '../contracts/layout.js';
import { readField, reportMissing } from '../reading/read-field.js';
import type { ModelSite, ModelTemplates } from './model-code.js';
import { applied, demand, demandPrototype, member, onlyIf } from './templates.js';

/** The code that reads a model. It gives the results of `readModel`. */
export const READ_TEMPLATES: ModelTemplates = {
  direction: 'read',
  fieldsOf: ({ readers }) =>
    readers.every((field) => field.writes && (!field.isId || field.kind === 'data')) ? readers : undefined,
  mapsInPlace: (field) => field.kind === 'data',
  needsNoWalk: () => true,

  start({ program, layout, output }, _, id) {
    const setId = id ? `if (key !== null) ${member(output, id.name)} = key;` : '';
    return `const ${output} = new ${program.constant(layout.model)}(); ${setId}`;
  },

  field(site, { field, fragment }) {
    const stored = member(site.input, field.storedName);
    if (!fragment) return { test: '', map: readOrdinarily(site, field, stored) };
    const target = member(site.output, field.name);
    const read = applied(fragment, stored, target);
    if (field.explicitNull) return onlyIf(`${stored} != null`, read, `${target} = null;`);
    const empty = field.emptyWhenMissing && `${target} = ${site.program.call(field.emptyWhenMissing)};`;
    return field.isRequired && !empty ? read : onlyIf(`${stored} !== undefined`, read, empty);
  },

  // Counting keys is the quickest way to rule out unknown ones.
  demandNothingElse({ program, input }, fields) {
    const present = fields
      .map(({ storedName }) => ` + (${member(input, storedName)} !== undefined)`)
      .join('');
    const count = `let unmatched = 0${present}; for (const name in ${input}) unmatched--;`;
    return `${demandPrototype(input, program.constant(Object.prototype))} { ${count} ${demand('unmatched === 0')} }`;
  },
};

function readOrdinarily({ program, output }: ModelSite, field: MappedField, stored: string): string {
  const self = program.constant(field);
  const read = program.call(readField, self, stored, output, 'walk');
  return `walk.step(${self}); if (!${read}) ${program.call(reportMissing, self, stored, 'walk')};`;
}
