/** The keys that a model knows. */
export class KeySet extends Set<string> {
  /** Keys mostly come in the order that they came in last time, and comparing costs less than looking up. */
  readonly lastSeen: string[] = [...this];

  /** Whether the object has no keys but these. */
  covers(object: object): boolean {
    const { lastSeen } = this;
    let index = 0;
    for (const key in object) {
      if (key !== lastSeen[index]) {
        if (!this.has(key)) return false;
        lastSeen[index] = key;
      }
      index++;
    }
    return true;
  }
}
