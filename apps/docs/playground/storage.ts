// One value that outlives the page. It goes in IndexedDB, as it holds files.
const [DATABASE, STORE, KEY] = ["lowrank-playground", "sessions", "latest-1"];

const settled = <Value>(request: IDBRequest<Value>): Promise<Value> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

async function store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!database) {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    database = settled(request);
  }
  return (await database).transaction(STORE, mode).objectStore(STORE);
}

export const load = async <Value>(): Promise<Value | undefined> => settled((await store("readonly")).get(KEY));

/** Without a value, it forgets the last one. */
export async function save(value?: object): Promise<void> {
  const own = await store("readwrite");
  if (value) own.put(value, KEY);
  else own.delete(KEY);
  // Left to itself, it would wait for this page to hear back, and a reload at that moment would undo it.
  own.transaction.commit();
  // A full disk shows only when the transaction ends.
  await new Promise((resolve, reject) => Object.assign(own.transaction, { oncomplete: resolve, onabort: reject }));
}
