import { second } from './library-models.js';
import { anyMappingError, errorAt } from './mapping-errors.js';

/** A `Shop`, stored alike in both databases. */
export const STORED_SHOP = {
  display_name: 'Old',
  visit_count: 1,
  main_address: { town: 'Oslo', zip: '1', unknown: 1 },
  in_stock: { pen: { qty: 1, cents: 5 }, ink: { qty: 2 } },
  tips: { ada: 1 },
  staff: { ada: { name: 'Ada' } },
  unknown: 1,
};
const { main_address: address, in_stock: stock, staff } = STORED_SHOP;

/** Patches of {@link STORED_SHOP}, each with the top-level fields that it changes. */
export const PATCHES: [string, any, object][] = [
  ['a renamed field', { displayName: 'New' }, { display_name: 'New' }],
  ['encoded values', { isOpen: true, openedOn: second(5) }, { is_open: 'yes', opened_on: 5 }],
  ['a list', { closedDays: [second(1), second(2)] }, { closed_days: [1, 2] }],
  ['a list of models', { branches: [{ city: 'Rome' }] }, { branches: [{ town: 'Rome' }] }],
  ['a nested field', { 'mainAddress.city': 'Rome' }, { main_address: { ...address, town: 'Rome' } }],
  ['a nested model whole', { mainAddress: { city: 'Rome', zip: null } }, { main_address: { town: 'Rome' } }],
  ['a record whole', { inStock: { cup: { qty: 3 } } }, { in_stock: { cup: { qty: 3 } } }],
  [
    'an entry, under its exact key',
    { 'inStock.newCup': { qty: 3 } },
    { in_stock: { ...stock, newCup: { qty: 3 } } },
  ],
  ['a field of an entry', { 'inStock.ink.price': 7 }, { in_stock: { ...stock, ink: { qty: 2, cents: 7 } } }],
  ['an entry of a Map', { 'tips.bob': 2 }, { tips: { ada: 1, bob: 2 } }],
  ['a field in a keyed list', { 'staff.ada.fullName': 'Eve' }, { staff: { ada: { name: 'Eve' } } }],
  [
    'an entry of a keyed list',
    { 'staff.bob': { fullName: 'Bob' } },
    { staff: { ...staff, bob: { name: 'Bob' } } },
  ],
  ['a keyed list whole', { staff: [{ id: 'bob', fullName: 'Bob' }] }, { staff: { bob: { name: 'Bob' } } }],
  ['null as a deletion', { visitCount: null }, { visit_count: undefined }],
  ['a null entry as a deletion', { 'inStock.pen': null }, { in_stock: { ink: stock.ink } }],
  ['nothing for undefined', { visitCount: undefined, displayName: 'New' }, { display_name: 'New' }],
];

/** Patches of a `Shop` that JavaScript lets through, each with its error. */
export const BAD_PATCHES: [string, any, unknown][] = [
  ['a stored name', { visit_count: 1 }, errorAt(['visit_count'])],
  ['an alias', { title: 'New' }, errorAt(['title'])],
  ['a wrong nested name', { 'mainAddress.town': 'Rome' }, errorAt(['mainAddress', 'town'])],
  ['a path into text', { 'displayName.length': 1 }, anyMappingError],
  ['a path into an array', { 'branches.0.city': 'Rome' }, anyMappingError],
  ['an empty segment', { 'inStock..qty': 1 }, anyMappingError],
  ['the id', { id: 'other' }, errorAt(['id'])],
  ['the id of a keyed entry', { 'staff.ada.id': 'bob' }, errorAt(['staff', 'ada', 'id'])],
  ['a wrong value', { 'inStock.pen.qty': '1' }, errorAt(['inStock', 'pen', 'qty'])],
  ['null for a required field', { displayName: null }, errorAt(['displayName'])],
  ['a model that is not whole', { mainAddress: { zip: '1' } }, errorAt(['mainAddress', 'city'])],
  ['overlapping keys', { mainAddress: { city: 'Rome' }, 'mainAddress.zip': '1' }, anyMappingError],
  ['no change', {}, anyMappingError],
  ['nothing but undefined', { visitCount: undefined }, anyMappingError],
];
