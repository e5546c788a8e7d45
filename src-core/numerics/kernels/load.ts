import { kernelMemory } from '../memory.ts';
import { PLAIN_SIMD_BASE64, RELAXED_SIMD_BASE64 } from './binary.generated.ts';
import type { Kernels } from './signatures.ts';

/** The relaxed build uses fused multiply-add; the plain one runs on engines older than Chromium 114 or Node 21. */
export type KernelBuild = 'relaxed' | 'plain';

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

let loaded: Kernels | undefined;

function binaryOf(build: KernelBuild): Uint8Array<ArrayBuffer> {
  const text = (build === 'relaxed' ? RELAXED_SIMD_BASE64 : PLAIN_SIMD_BASE64).replaceAll('=', '');
  const bytes = new Uint8Array(Math.floor((text.length * 6) / 8));
  let bits = 0;
  let bitCount = 0;
  let written = 0;
  for (let position = 0; position < text.length; position++) {
    bits = (bits << 6) | BASE64_DIGITS.indexOf(text[position]);
    bitCount += 6;
    if (bitCount >= 8) {
      bitCount -= 8;
      bytes[written++] = bits >> bitCount;
    }
  }
  return bytes;
}

function instantiate(binary: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Kernels {
  const imports = { env: { memory } };
  return new WebAssembly.Instance(new WebAssembly.Module(binary), imports).exports as unknown as Kernels;
}

/** The fastest build this engine can run. */
export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  const relaxed = binaryOf('relaxed');
  return instantiate(WebAssembly.validate(relaxed) ? relaxed : binaryOf('plain'), memory);
}

/** This thread's kernels, compiled on first use. */
export function kernels(): Kernels {
  return (loaded ??= instantiateKernels(kernelMemory()));
}

/** The builds this engine can run, fastest first. */
export function supportedKernelBuilds(): KernelBuild[] {
  const builds: KernelBuild[] = ['relaxed', 'plain'];
  return builds.filter((build) => WebAssembly.validate(binaryOf(build)));
}

/** Switches build, to test or time it. Matrices stay valid, since both builds share the memory. */
export function selectKernelBuild(build: KernelBuild): void {
  loaded = instantiate(binaryOf(build), kernelMemory());
}
