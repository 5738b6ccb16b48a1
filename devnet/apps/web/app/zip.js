// @ts-check
// A zip of uncompressed files with ASCII names. Pictures are compressed already.

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit += 1) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});
const VERSION_NEEDED = 10;
const FIRST_DAY_OF_1980 = 33;

/** @param {Uint8Array} bytes */
const crc32 = (bytes) => ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) >>> 0;

/**
 * Little-endian.
 * @param {...number} values
 */
const short = (...values) => values.flatMap((value) => [value & 255, (value >>> 8) & 255]);

/** @param {...number} values */
const long = (...values) => values.flatMap((value) => short(value, value >>> 16));

/** @param {[string, Blob][]} files */
export async function zipOf(files) {
  /** @type {BlobPart[]} */
  const parts = [];
  const directory = [];
  let offset = 0;
  for (const [name, content] of files) {
    const letters = new TextEncoder().encode(name);
    const crc = crc32(new Uint8Array(await content.arrayBuffer()));
    const fields = [
      ...short(VERSION_NEEDED, 0, 0, 0, FIRST_DAY_OF_1980),
      ...long(crc, content.size, content.size),
      ...short(letters.length, 0),
    ];
    const header = new Uint8Array([...long(0x04034b50), ...fields, ...letters]);
    directory.push(
      ...long(0x02014b50),
      ...short(VERSION_NEEDED),
      ...fields,
      ...short(0, 0, 0),
      ...long(0, offset),
      ...letters,
    );
    parts.push(header, content);
    offset += header.length + content.size;
  }
  const end = [
    ...long(0x06054b50),
    ...short(0, 0, files.length, files.length),
    ...long(directory.length, offset),
    ...short(0),
  ];
  return new Blob([...parts, new Uint8Array(directory), new Uint8Array(end)], { type: "application/zip" });
}
