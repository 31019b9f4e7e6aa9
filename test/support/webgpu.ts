import { existsSync } from "node:fs";
import { webgpuBackend } from "../../packages/backend-webgpu/src/node.js";

// Chromium's software driver stands in where there is no GPU. Child processes inherit it.
const SOFTWARE_DRIVER = "/usr/lib/chromium/vk_swiftshader_icd.json";
if (existsSync(SOFTWARE_DRIVER)) process.env.VK_ADD_DRIVER_FILES ??= SOFTWARE_DRIVER;

/** Why WebGPU cannot start in Node, if it cannot. */
export const webgpuLack = await webgpuBackend().then(
  (backend) => backend.dispose(),
  (error) => error.message,
);
