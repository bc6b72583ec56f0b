/**
 * A serial or a residue's number that is too large for its columns of a PDB file. Most programs go on in hybrid-36,
 * from A000. OpenMM goes on from there in hexadecimal, so that A010 follows A00F, and VMD writes the number itself in
 * hexadecimal, so that 2710 follows 9999. The number before shows which it is.
 */

/** A count may skip this far, as it does for a TER record. */
const STEP = 3;

export class LongNumbers {
  /** What to add to a field in hexadecimal, once it is known that the file counts so. */
  private offset: number | undefined;
  private readonly limit: number;
  /** OpenMM's. */
  private readonly shift: number;
  private field = "";
  private text = "";

  constructor(private readonly width: number) {
    this.limit = 10 ** width;
    this.shift = this.limit - 10 * 16 ** (width - 1);
  }

  assumeOpenMm(): void {
    this.offset = this.shift;
  }

  read(field: string): string {
    if (field === this.field) return this.text;
    const isShort = field[0] < "A" && this.text.length <= this.width && !this.text.startsWith("999");
    this.text = isShort ? field.trim() : String(this.asHexadecimal(field) ?? this.asHybrid(field));
    this.field = field;
    return this.text;
  }

  private asHexadecimal(field: string): number | undefined {
    if (!/^ *[\da-f]+$/i.test(field)) return undefined;
    const [given, last, period] = [Number.parseInt(field, 16), Number(this.text), 16 ** this.width];
    for (const offset of this.offset === undefined ? [this.shift, 0] : [this.offset]) {
      const step = (((given + offset - last) % period) + period) % period;
      if (!(step >= 1 && step <= STEP && last + step >= this.limit)) continue;
      // The first sixteen numbers are the same in hybrid-36.
      if (last + step !== this.asHybrid(field)) this.offset = offset;
      return last + step;
    }
    return this.offset !== undefined && /[a-f]/i.test(field) ? given + this.offset : undefined;
  }

  /** With capitals, and after those with small letters. */
  private asHybrid(field: string): number | string {
    if (!/^([A-Z][A-Z\d]+|[a-z][a-z\d]+)$/.test(field)) return field.trim();
    const unit = 36 ** (this.width - 1);
    return Number.parseInt(field, 36) - 10 * unit + this.limit + (field[0] >= "a" ? 26 * unit : 0);
  }
}
