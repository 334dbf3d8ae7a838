import { FieldValue } from 'firebase-admin/firestore';

/** The admin SDK's `FieldValue.vector`, which its oldest Firestore clients lack. */
export const adminVector = (FieldValue as { vector?: (values: number[]) => object }).vector;
