/** Vitest's global setup, so that any test runs without a build first. */
export async function setup() {
  await import('../../scripts/build-kernel.js');
}
