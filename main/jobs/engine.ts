import { setFlagsFromString } from 'node:v8';

/**
 * An analysis keeps little but passes many arrays through, so V8 would collect in full every few recordings, and each
 * time drop the compiled code of every closure: a fifth of the time. An export keeps much, and V8 would let each
 * thread's heap grow to four times that. Each thread that compiles WebAssembly keeps some 25 MB for good,
 * and of SQLite only the hottest parts repay a second compilation.
 */
const MEMORY =
  '--initial-old-space-size=64 --heap-growing-percent=50 --wasm-num-compilation-tasks=1 --wasm-tiering-budget=30000000';

/**
 * Up to V8 11.4 (Node 20) the only optimising compiler is the slow one, and it takes on so much lukewarm code that it
 * uses a quarter of the processor. Later versions have a quick one for such code, and lack this flag.
 */
const PATIENT_COMPILER = '--interrupt-budget=1000000';

/** Node has no options for these. They hold for every thread of the process. */
export function tuneEngine(): void {
  const [major, minor] = process.versions.v8.split('.').map(Number);
  setFlagsFromString(major * 100 + minor <= 1104 ? `${MEMORY} ${PATIENT_COMPILER}` : MEMORY);
}

/** Half of V8's room for new objects. It saves 20 MB a thread, and costs an analysis or a cross-validation a little time. */
export const LEAN_THREADS = { maxYoungGenerationSizeMb: 24 };
