const K0 = 0xc3a5c85c97cb3127n;
const K1 = 0xb492b66fbe98f273n;
const K2 = 0x9ae16a3b2f90404fn;

type Pair = readonly [bigint, bigint];

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((wrap(value) >> bits) | (value << (64n - bits)));
const shiftMix = (value: bigint): bigint => wrap(value) ^ (wrap(value) >> 47n);

function swapBytes(value: bigint): bigint {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64LE(wrap(value));
  return buffer.readBigUInt64BE();
}

function combine(first: bigint, second: bigint, multiplier = 0x9ddfea08eb382d69n): bigint {
  return wrap(shiftMix((second ^ shiftMix((first ^ second) * multiplier)) * multiplier) * multiplier);
}

/** CityHash64, version 1.1. The server's `minhash` analyzer keeps the smallest of these, so the choice shows. */
export function cityHash64(bytes: Buffer): bigint {
  if (bytes.length < 8) return hashTiny(bytes);
  return bytes.length <= 64 ? hashShort(bytes) : hashLong(bytes);
}

function hashTiny(bytes: Buffer): bigint {
  const { length } = bytes;
  if (length === 0) return K2;
  if (length >= 4) {
    const head = BigInt(length) + (BigInt(bytes.readUInt32LE(0)) << 3n);
    return combine(head, BigInt(bytes.readUInt32LE(length - 4)), K2 + BigInt(length * 2));
  }
  const front = BigInt(bytes[0]! + (bytes[length >> 1]! << 8));
  const back = BigInt(length + (bytes[length - 1]! << 2));
  return wrap(shiftMix((front * K2) ^ (back * K0)) * K2);
}

/** Reads 64-bit words. A negative offset counts from the end. */
function wordReader(bytes: Buffer): (offset: number) => bigint {
  return (offset) => bytes.readBigUInt64LE(offset < 0 ? bytes.length + offset : offset);
}

function hashShort(bytes: Buffer): bigint {
  const word = wordReader(bytes);
  const multiplier = K2 + BigInt(bytes.length * 2);
  if (bytes.length <= 16) {
    const [a, b] = [word(0) + K2, word(-8)];
    return combine(rotate(b, 37n) * multiplier + a, (rotate(a, 25n) + b) * multiplier, multiplier);
  }
  if (bytes.length <= 32) {
    const [a, b, c, d] = [word(0) * K1, word(8), word(-8) * multiplier, word(-16) * K2];
    return combine(rotate(a + b, 43n) + rotate(c, 30n) + d, a + rotate(b + K2, 18n) + c, multiplier);
  }
  const [a, b, c, d] = [word(0) * K2, word(8), word(-24), word(-32)];
  const [e, f, g, h] = [word(16) * K2, word(24) * 9n, word(-8), word(-16) * multiplier];
  const u = rotate(a + g, 43n) + (rotate(b, 30n) + c) * 9n;
  const v = ((a + g) ^ d) + f + 1n;
  const w = swapBytes((u + v) * multiplier) + h;
  const x = rotate(e + f, 42n) + c;
  const y = (swapBytes((v + w) * multiplier) + g) * multiplier;
  const z = e + f + c;
  const mixed = swapBytes((x + z) * multiplier + y) + b;
  return wrap(shiftMix((z + mixed) * multiplier + d + h) * multiplier + x);
}

function hashLong(bytes: Buffer): bigint {
  const word = wordReader(bytes);
  const length = BigInt(bytes.length);
  const digest = (offset: number, first: bigint, second: bigint): Pair => {
    const head = first + word(offset);
    const sum = head + word(offset + 8) + word(offset + 16);
    const tail = word(offset + 24);
    return [wrap(sum + tail), wrap(rotate(second + head + tail, 21n) + rotate(sum, 44n) + head)];
  };

  let y = word(-16) + word(-56);
  let z = combine(word(-48) + length, word(-24));
  let v = digest(-64, length, z);
  let w = digest(-32, y + K1, word(-40));
  let x = word(-40) * K1 + word(0);
  for (let block = 0; block + 64 < bytes.length; block += 64) {
    x = wrap(rotate(x + y + v[0] + word(block + 8), 37n) * K1) ^ w[1];
    y = wrap(rotate(y + v[1] + word(block + 48), 42n) * K1 + v[0] + word(block + 40));
    z = wrap(rotate(z + w[0], 33n) * K1);
    v = digest(block, v[1] * K1, x + w[0]);
    w = digest(block + 32, z + w[1], y + word(block + 16));
    [x, z] = [z, x];
  }
  return combine(combine(v[0], w[0]) + shiftMix(y) * K1 + z, combine(v[1], w[1]) + x);
}
