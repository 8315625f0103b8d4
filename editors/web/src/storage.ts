/** The browser's storage, which may be full, or forbidden in a frame. */
export class Store {
  constructor(
    private readonly kind: "localStorage" | "sessionStorage",
    private readonly prefix: string,
  ) {}

  get(key: string): string | undefined {
    return this.attempt((storage) => storage.getItem(this.prefix + key)) ?? undefined;
  }

  /** What was stored as JSON. Its fields may be anything, as another version may have written them. */
  getFields(key: string): Record<string, unknown> {
    return this.attempt(() => JSON.parse(this.get(key) ?? "{}") as Record<string, unknown> | null) ?? {};
  }

  /** Returns whether it was stored. */
  set(key: string, value: string): boolean {
    this.attempt((storage) => storage.setItem(this.prefix + key, value));
    return this.get(key) === value;
  }

  remove(key: string): void {
    this.attempt((storage) => storage.removeItem(this.prefix + key));
  }

  keys(): string[] {
    const all = this.attempt((storage) => Object.keys(storage)) ?? [];
    return all.filter((key) => key.startsWith(this.prefix)).map((key) => key.slice(this.prefix.length));
  }

  private attempt<T>(use: (storage: Storage) => T): T | undefined {
    try {
      return use(window[this.kind]);
    } catch {
      return undefined;
    }
  }
}

export const preferences = new Store("localStorage", "lanthorn/");
