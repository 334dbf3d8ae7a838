import { Timestamp } from 'firebase-admin/firestore';
import { databaseConverter } from 'firecodable/database/admin';
import { firestoreConverter } from 'firecodable/firestore/admin';
import * as v from 'valibot';
import { z } from 'zod';
import type { Forms, Stored } from './documents/document.js';

/** The part of a Firestore snapshot that a converter reads. For the Realtime Database it has `key` and `val` too. */
export interface Source {
  readonly id: string;
  data(): Stored;
}

/** One way to map a document. */
export interface Mapping {
  readonly decode: (source: Source) => object;
  readonly encode: (instance: object) => object;
}

/** One database, and firecodable's converter for it. */
export interface Database {
  readonly name: string;
  readonly forms: Forms;
  readonly firecodable: (model: new () => object, compile: boolean) => Mapping;
}

/** Firestore, through the admin SDK. */
export const firestore: Database = {
  name: 'Firestore',
  forms: {
    readDate: (stored: Timestamp) => stored.toDate(),
    writeDate: (date) => Timestamp.fromDate(date),
    holdsNull: true,
    withMicroseconds: (millis) => new Timestamp(Math.floor(millis / 1000), (millis % 1000) * 1e6 + 123_000),
    zodDate: z.custom((value) => value instanceof Timestamp),
    valibotDate: v.instance(Timestamp),
  },
  firecodable(model, compile) {
    const { fromFirestore, toFirestore } = firestoreConverter(model, { compile });
    return { decode: fromFirestore as Mapping['decode'], encode: toFirestore };
  },
};

/** The Realtime Database. */
export const realtime: Database = {
  name: 'RTDB',
  forms: {
    readDate: (stored: number) => new Date(stored),
    writeDate: (date) => date.getTime(),
    holdsNull: false,
    withMicroseconds: (millis) => millis,
    zodDate: z.number(),
    valibotDate: v.number(),
  },
  firecodable(model, compile) {
    const { fromSnapshot, toDatabase } = databaseConverter(model, { compile });
    return { decode: fromSnapshot as unknown as Mapping['decode'], encode: toDatabase };
  },
};
