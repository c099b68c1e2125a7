import type { CommandStore, StoredCommand } from '@cohedra/sdk';

const DATABASE = 'cohedra';
const COMMANDS = 'commands';

let database: Promise<IDBDatabase> | undefined;

/** Keeps one account's unanswered commands on one model in this browser's IndexedDB. */
export class BrowserCommandStore implements CommandStore {
  /** The browser forbids storage or is out of it, so a reload may lose commands. */
  hasFailed = false;
  private readonly owner: readonly string[];

  constructor(accountId: string, modelId: string) {
    this.owner = [accountId, modelId];
  }

  list(): Promise<readonly StoredCommand[]> {
    // An array sorts after every string, so this spans all command ids.
    return this.transact('readonly', (store) =>
      store.getAll(IDBKeyRange.bound([...this.owner], [...this.owner, []])),
    );
  }

  async put(command: StoredCommand): Promise<void> {
    const key = [...this.owner, command.request.commandId];
    await this.transact('readwrite', (store) => store.put(command, key));
  }

  async remove(commandId: string): Promise<void> {
    await this.transact('readwrite', (store) => store.delete([...this.owner, commandId]));
  }

  private async transact<Result>(
    mode: IDBTransactionMode,
    ask: (store: IDBObjectStore) => IDBRequest<Result>,
  ): Promise<Result> {
    try {
      const transaction = (await (database ??= openDatabase())).transaction(COMMANDS, mode);
      const request = ask(transaction.objectStore(COMMANDS));
      return await new Promise((resolve, reject) => {
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error ?? new Error('Storing was aborted'));
      });
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }
}

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(COMMANDS);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('IndexedDB is not available'));
  });
}
