import { lazyKernel, type KernelMemory } from '#shared/numeric/wasm';
import bytes from './kernel.generated';

export const kernel = lazyKernel<{
  memory: KernelMemory;
  layOutMemory(size: number, longest: number, k: number): number;
  bytesNeeded(): number;
  sortSamples(): void;
  meanLogRatio(tau: number, minPairs: number): number;
  metTie(): number;
  firstFreeByte(): number;
  averageBlocks(samples: number, size: number, tau: number, constantBpm: number): void;
  blockMeans: { value: number };
}>(bytes);
