import * as sdk from 'firebase/firestore';
import { jsonConverter } from 'firecodable';
import { repeat, type Store } from './store.js';

async function open(): Promise<Store> {
  let text = '';
  const put = async (data: object) => void (text = JSON.stringify(data));
  return {
    kind: 'json',
    has64Bits: true,
    sdk,
    put,
    get: async () => JSON.parse(text),
    close: async () => undefined,
    map({ model, options }, compile, times) {
      const converter = jsonConverter<object>(model, { ...options, compile });
      return {
        read: async () => repeat(times, () => converter.fromJson(text)),
        write: (value) => put(repeat(times, () => converter.toJson(value))),
      };
    },
  };
}

export const jsonStores = { text: open };
