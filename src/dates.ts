export { dateText, type DateTextOptions } from './field-types/dates/date-text.js';
