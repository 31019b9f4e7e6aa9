export interface WebGpuBackendOptions {
  /** Where to ask for an adapter. By default `navigator.gpu` in a browser, and the `webgpu` package in Node. */
  readonly gpu?: { requestAdapter(): Promise<unknown> };
  /** Larger arrays are split into blocks. By default the device's own limit, up to 1 GiB. */
  readonly maxBufferBytes?: number;
}
