import type { Place } from "./protocol";

export interface Range {
  from: number;
  to: number;
}

/** Converts between the linter's offsets, in UTF-8, and the editor's, in UTF-16. */
export class Offsets {
  /** For each character outside ASCII: the byte after it, and how far the bytes are ahead by then. */
  private readonly ends: number[] = [];
  private readonly leads: number[] = [];

  constructor(private readonly text: string) {
    let lead = 0;
    for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
      lead += character < "\u0800" ? 1 : 2;
      this.ends.push(index + character.length + lead);
      this.leads.push(lead);
    }
  }

  byteOf(position: number): number {
    return new TextEncoder().encode(this.text.slice(0, position)).length;
  }

  positionOf(byte: number): number {
    let low = 0;
    for (let high = this.ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((this.ends[middle] ?? 0) <= byte) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.min(byte - (this.leads[low - 1] ?? 0), this.text.length);
  }

  rangeOf(place: Place): Range {
    return { from: this.positionOf(place.byte_offset), to: this.positionOf(place.byte_end) };
  }
}
