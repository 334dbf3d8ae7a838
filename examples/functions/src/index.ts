import { initializeApp } from 'firebase-admin/app';
import * as logger from 'firebase-functions/logger';
import { onDocumentWritten } from 'firebase-functions/v2/firestore';
import { firestoreConverter } from 'firecodable/firestore/admin';
import { Order } from './models.js';

initializeApp();

const orders = firestoreConverter(Order);

/** Keeps each order's total equal to the sum of its lines. */
export const totalOrder = onDocumentWritten('orders/{orderId}', async ({ data }) => {
  // Without onInvalid, a bad `before` would fail the very write that repairs an order.
  const { after: order } = orders.fromChange(data, { onInvalid: (error) => logger.warn(error.message) });
  if (!data || !order) return;

  // The update below fires this function again, and that run ends here. Comparing values, and not asking what
  // changed, also corrects a total that a client or a late event has overwritten.
  const totalCents = order.sumOfLines();
  if (order.totalCents === totalCents) return;

  await data.after.ref.update(orders.patch({ totalCents }));
});
