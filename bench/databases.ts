import { Timestamp } from 'firebase-admin/firestore';
import { databaseConverter } from 'firecodable/database/admin';
import { firestoreConverter } from 'firecodable/firestore/admin';
import * as v from 'valibot';
import { z } from 'zod';
import type { Dates, Stored } from './documents/document.js';

/** The part of a Firestore snapshot that a converter reads. */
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
  readonly dates: Dates;
  readonly firecodable: (model: new () => object, compile: boolean) => Mapping;
}

/** Firestore, through the admin SDK. */
export const firestore: Database = {
  name: 'Firestore',
  dates: {
    read: (stored: Timestamp) => stored.toDate(),
    write: (date) => Timestamp.fromDate(date),
    zod: z.custom((value) => value instanceof Timestamp),
    valibot: v.instance(Timestamp),
  },
  firecodable(model, compile) {
    const { fromFirestore, toFirestore } = firestoreConverter(model, { compile });
    return { decode: fromFirestore as Mapping['decode'], encode: toFirestore };
  },
};

/** The Realtime Database. */
export const realtime: Database = {
  name: 'RTDB',
  dates: {
    read: (stored: number) => new Date(stored),
    write: (date) => date.getTime(),
    zod: z.number(),
    valibot: v.number(),
  },
  firecodable(model, compile) {
    const { fromValue, toDatabase } = databaseConverter(model, { compile });
    return { decode: (source) => fromValue(source.data(), source.id) as object, encode: toDatabase };
  },
};
