// Writes the report of the WebAssembly module that the first argument names to standard output.

import { readFile } from "node:fs/promises";

const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]));
const place = BigInt.asUintN(64, instance.exports.hither_report());
const address = Number(place >> 32n);
const length = Number(place & 0xffffffffn);
process.stdout.write(new Uint8Array(instance.exports.memory.buffer, address, length));
