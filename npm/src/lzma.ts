// Unpacks an `.lzma` stream of known length, after Igor Pavlov's specification of the format.
//
// It reads only what `build.js` has packed, so it checks nothing. The decoder of `lzma1` takes twice as long.

const HEADER_BYTES = 13;

/** A probability has this many bits, and moves a 32nd of the way towards each bit that it sees. */
const PROBABILITY_BITS = 11;
const MOVE_BITS = 5;

/** The state sums up the last few packets. Below this one, the last was a literal. */
const FIRST_STATE_AFTER_MATCH = 7;
const STATES = 12;
const SHORTEST_MATCH = 2;
/** From this slot on, only the last four bits of a distance have probabilities. */
const FIRST_FAR_SLOT = 14;

const probabilities = (count: number) => new Uint16Array(count).fill(1 << (PROBABILITY_BITS - 1));

/** `range` and `code` are unsigned, but are held as signed integers: engines box any number above those. */
class RangeDecoder {
  private range = -1;
  private code = 0;
  private next = HEADER_BYTES + 1;
  private readonly input: Uint8Array;

  constructor(input: Uint8Array) {
    this.input = input;
    for (let byte = 0; byte < 4; byte++) this.code = (this.code << 8) | input[this.next++];
  }

  bit(model: Uint16Array, index: number): number {
    const probability = model[index];
    const bound = Math.imul(this.range >>> PROBABILITY_BITS, probability);
    let bit = 0;
    if (this.code >>> 0 < bound >>> 0) {
      this.range = bound;
      model[index] = probability + (((1 << PROBABILITY_BITS) - probability) >> MOVE_BITS);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      model[index] = probability - (probability >> MOVE_BITS);
      bit = 1;
    }
    this.refill();
    return bit;
  }

  /** A number, highest bit first, in which each bit has a probability for every prefix. */
  tree(model: Uint16Array, start: number, bits: number): number {
    let node = 1;
    while (node >> bits === 0) node = (node << 1) | this.bit(model, start + node);
    return node - (1 << bits);
  }

  /** The same, lowest bit first. */
  reversedTree(model: Uint16Array, start: number, bits: number): number {
    const forward = this.tree(model, start, bits);
    let reversed = 0;
    for (let bit = 0; bit < bits; bit++) reversed = (reversed << 1) | ((forward >> bit) & 1);
    return reversed;
  }

  /** A number whose bits are as likely 0 as 1. */
  direct(bits: number): number {
    let number = 0;
    for (let count = 0; count < bits; count++) {
      this.range >>>= 1;
      const isSet = this.code >>> 0 >= this.range;
      if (isSet) this.code = (this.code - this.range) | 0;
      number = (number << 1) | Number(isSet);
      this.refill();
    }
    return number;
  }

  private refill(): void {
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.code = (this.code << 8) | this.input[this.next++];
    }
  }
}

/** `phase` is the lowest bits of the position in the output. */
function lengthReader(decoder: RangeDecoder): (phase: number) => number {
  const [choice, short, middle, long] = [2, 16 << 3, 16 << 3, 1 << 8].map(probabilities);
  return (phase) => {
    if (!decoder.bit(choice, 0)) return decoder.tree(short, phase << 3, 3);
    if (!decoder.bit(choice, 1)) return 8 + decoder.tree(middle, phase << 3, 3);
    return 16 + decoder.tree(long, 0, 8);
  };
}

/** A slot gives the two highest bits of a distance, and how many follow. */
function distanceReader(decoder: RangeDecoder): (length: number) => number {
  const [slots, near, lastBits] = [4 << 6, 1 << 7, 1 << 4].map(probabilities);
  return (length) => {
    const slot = decoder.tree(slots, Math.min(length, 3) << 6, 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < FIRST_FAR_SLOT) return base + decoder.reversedTree(near, base - slot, bits);
    return base + (decoder.direct(bits - 4) << 4) + decoder.reversedTree(lastBits, 0, 4);
  };
}

/** After a match, the byte that would have continued it is a hint, up to the first bit that differs. */
function literalAfterMatch(decoder: RangeDecoder, model: Uint16Array, start: number, hint: number): number {
  let node = 1;
  for (let shift = 7, agrees = true; shift >= 0; shift--) {
    const expected = (hint >> shift) & 1;
    const bit: number = decoder.bit(model, start + node + (agrees ? (1 + expected) << 8 : 0));
    agrees &&= bit === expected;
    node = (node << 1) | bit;
  }
  return node & 0xff;
}

export function unpack(input: Uint8Array): Uint8Array<ArrayBuffer> {
  const contextBits = input[0] % 9;
  const phaseMask = (1 << Math.floor(input[0] / 45)) - 1;
  const output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(5, true));

  const decoder = new RangeDecoder(input);
  const literals = probabilities(0x300 << contextBits);
  const [isMatch, isLongRepeat, isRepeat, isOlder] = [STATES << 4, STATES << 4, STATES, STATES << 2].map(probabilities);
  const [matchLength, repeatLength] = [lengthReader(decoder), lengthReader(decoder)];
  const distance = distanceReader(decoder);
  // The last four distances, newest first, each less 1.
  const recent = new Int32Array(4);

  for (let at = 0, state = 0; at < output.length; ) {
    const phase = at & phaseMask;
    const followsLiteral = state < FIRST_STATE_AFTER_MATCH;
    if (!decoder.bit(isMatch, (state << 4) + phase)) {
      const start = at > 0 ? 0x300 * (output[at - 1] >> (8 - contextBits)) : 0;
      output[at] = followsLiteral
        ? decoder.tree(literals, start, 8)
        : literalAfterMatch(decoder, literals, start, output[at - recent[0] - 1]);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length: number;
    if (decoder.bit(isRepeat, state)) {
      let age = 0;
      while (age < 3 && decoder.bit(isOlder, (state << 2) + age)) age++;
      const isOneByte = age === 0 && !decoder.bit(isLongRepeat, (state << 4) + phase);
      makeNewest(recent, age, recent[age]);
      length = isOneByte ? 1 : SHORTEST_MATCH + repeatLength(phase);
      state = followsLiteral ? 8 + Number(isOneByte) : 11;
    } else {
      length = SHORTEST_MATCH + matchLength(phase);
      makeNewest(recent, 3, distance(length - SHORTEST_MATCH));
      state = followsLiteral ? 7 : 10;
    }
    for (const end = at + length; at < end; at++) output[at] = output[at - recent[0] - 1];
  }
  return output;
}

/** Puts a distance first, and drops the one at `age`. */
function makeNewest(recent: Int32Array, age: number, distance: number): void {
  for (let index = age; index > 0; index--) recent[index] = recent[index - 1];
  recent[0] = distance;
}
