// What the page and its workers use of the module that wasm-bindgen writes.

export default function init(source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function openWindow(): void;
export function solve(order: Uint8Array): void;
export function solveCase(order: Uint8Array): void;
export function sketch(order: Uint8Array): void;
export function paint(order: Uint8Array): void;
