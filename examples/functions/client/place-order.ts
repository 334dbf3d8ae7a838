import { addDoc, collection, type Firestore } from 'firebase/firestore';
import { firestoreConverter, watch } from 'firecodable/firestore';
import { Order } from '../src/models.js';

const orders = firestoreConverter(Order);

/** Stores an order, and resolves to it once the `totalOrder` function has given it a total. */
export async function placeOrder(db: Firestore, order: Order): Promise<Order> {
  const reference = await addDoc(collection(db, 'orders').withConverter(orders), order);

  return new Promise((resolve, reject) => {
    const stop = watch(orders, reference, onOrder, onError);

    function onOrder(current: Order | undefined): void {
      if (!current) return onError(new Error(`${reference.path} was deleted.`));
      if (current.totalCents === undefined) return;
      stop();
      resolve(current);
    }

    function onError(error: Error): void {
      stop();
      reject(error);
    }
  });
}
