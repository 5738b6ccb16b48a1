// The parts of Node that devnet calls.
declare module "node:fs" {
  export function readFileSync(path: URL, encoding: "utf-8"): string;
}
declare module "node:fs/promises" {
  export function readFile(path: URL): Promise<Uint8Array>;
}
declare module "node:module" {
  export function createRequire(path: URL): unknown;
}
declare module "node:url" {
  export function fileURLToPath(address: URL): string;
  export function pathToFileURL(path: string): URL;
}
declare module "node:worker_threads" {
  interface Port {
    on(event: string, listener: (value: any) => void): void;
    postMessage(message: unknown): void;
  }
  export const parentPort: Port;
  export interface Worker extends Port {}
  export class Worker {
    constructor(script: URL, options: { execArgv: string[] });
    ref(): void;
    unref(): void;
    terminate(): Promise<number>;
  }
}
