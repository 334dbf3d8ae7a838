import type { MappedField } from '../contracts/layout.js';
import { KEPT } from '../origin/kept.js';
import { isAbsent } from '../values/plain-data.js';
import { writeField } from '../writing/write-field.js';
import { propertyOf } from '../writing/write-model.js';
import type { ModelSite, ModelTemplates } from './model-code.js';
import { applied, demand, demandPrototype, member, objectWithKeys, onlyIf } from './templates.js';

/** The code that writes a whole model. It gives the results of `writeModel`. */
export const WRITE_TEMPLATES: ModelTemplates = {
  direction: 'write',
  fieldsOf: ({ writers }) => writers,
  mapsInPlace: (field) => field.kind === 'data' && !field.stamp,
  // A model that could come out empty must be refused by a store that would drop it, and that takes a walk.
  needsNoWalk: (fields, store) =>
    store.holdsEmptyValues || fields.some((field) => field.isRequired && field.fastPath !== undefined),

  start({ output }, plans) {
    const end = plans.findIndex(
      ({ field, fragment }) => !fragment || !(field.explicitNull || isUsuallySet(field)),
    );
    const alwaysWritten = plans.slice(0, end < 0 ? undefined : end);
    return `const ${output} = ${objectWithKeys(alwaysWritten.map(({ field }) => field.storedName))};`;
  },

  field(site, { field, fragment }) {
    const [value, target] = [member(site.input, field.name), member(site.output, field.storedName)];
    if (!fragment) return { test: '', map: writeOrdinarily(site, field, value, target) };
    const write = applied(fragment, value, target);
    if (field.explicitNull) return onlyIf(`${value} != null`, write, `${target} = null;`);
    return isUsuallySet(field) ? write : onlyIf(`${value} !== undefined`, write);
  },

  // An instance may have unset properties, so its keys cannot be counted. They are compared with the last one's.
  demandNothingElse({ program, layout: { model, propertyNames }, input }) {
    const nothingKept = demand(`${input}[${program.constant(KEPT[program.store.kind])}] === undefined`);
    const [known, lastSeen] = [program.constant(propertyNames), program.constant(propertyNames.lastSeen)];
    const lookUp = `${demand(`${known}.covers(${input})`)} break;`;
    const compare = `let index = 0; for (const name in ${input}) if (name !== ${lastSeen}[index++]) { ${lookUp} }`;
    return `${nothingKept} ${demandPrototype(input, program.constant(model.prototype))} { ${compare} }`;
  },
};

function isUsuallySet({ isRequired, initial }: MappedField): boolean {
  return isRequired || !isAbsent(initial);
}

function writeOrdinarily(
  { program, input }: ModelSite,
  field: MappedField,
  value: string,
  target: string,
): string {
  const self = program.constant(field);
  const property = field.kind === 'data' ? value : program.call(propertyOf, input, self, 'walk');
  const write = program.call(writeField, self, property, '"whole"', 'walk');
  return `walk.step(${self}); { const stored = ${write}; if (stored !== undefined) ${target} = stored; }`;
}
