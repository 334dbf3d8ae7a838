export { dateText, type DateTextOptions } from './model/types/date-text.js';
