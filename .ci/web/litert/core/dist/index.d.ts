// The parts of LiteRT.js that devnet calls. An export puts the real module at this path.
export class Tensor {
  constructor(values: Uint8Array, shape: number[]);
  toTypedArray(): Float32Array;
  delete(): void;
}
export function loadLiteRt(folder: string): Promise<unknown>;
export interface CompiledModel {
  run(input: Tensor): Promise<Tensor[]>;
  delete(): void;
}
export function loadAndCompile(model: Uint8Array, options: { accelerator: "wasm" }): Promise<CompiledModel>;
export function supportsFeature(name: "relaxedSimd"): Promise<boolean>;
