/** Imports a built bundle with Node's own loader, not the test runner's, and with `electron` replaced. */
const { registerHooks } = require('node:module');

let loads = 0;

module.exports = async function load(url, electron) {
  const key = `electronStandIn${++loads}`;
  globalThis[key] = electron;
  const source = `export const { ${Object.keys(electron).join()} } = globalThis.${key};`;
  const hooks = registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'electron'
        ? { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true }
        : next(specifier, context),
  });
  try {
    await import(`${url}?${loads}`);
  } finally {
    hooks.deregister();
  }
};
