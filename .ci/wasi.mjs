// Runs a WebAssembly test, which sees the checkout at its own path so as to read the case files.
// usage: node .ci/wasi.mjs FILE [ARGUMENT...]
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { WASI } from 'node:wasi';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const args = process.argv.slice(2);
// A panic aborts here, and a captured message would be lost.
const env = { RUST_TEST_NOCAPTURE: '1' };
const wasi = new WASI({ version: 'preview1', args, env, preopens: { [checkout]: checkout }, returnOnExit: true });
// Rust's `std` names these two, which Debian's wasi-libc lacks. With no threads, nothing calls them.
const trap = () => {
    throw new Error('WebAssembly has no threads');
};
const imports = { wasi_snapshot_preview1: wasi.wasiImport, env: { pthread_join: trap, pthread_detach: trap } };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
