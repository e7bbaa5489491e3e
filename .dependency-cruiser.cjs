/** What each layer of the core may import, besides itself, errors.ts and the formatting of numbers for messages. */
const coreLayers = {
  numerics: [],
  market: ['numerics'],
  models: ['numerics', 'market'],
  calibration: ['numerics', 'market', 'models'],
  import: ['numerics', 'market'],
  report: ['numerics', 'market'],
  jobs: ['numerics', 'market', 'models', 'calibration', 'import', 'report'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const atRunTime = { dependencyTypesNot: ['type-only'] };

module.exports = {
  forbidden: [
    // A form is a tree, so the components that draw it call each other.
    forbid(
      'no-cycles',
      { pathNot: '^src-renderer/(forms/.*|screens/runs/Sources)\\.svelte$' },
      { circular: true },
    ),
    forbid('resolvable', {}, { couldNotResolve: true }),
    ...Object.entries(coreLayers).map(([layer, below]) =>
      forbid(
        `${layer}-imports-downwards`,
        { path: `^src-core/${layer}/` },
        { path: '^src-', pathNot: `^src-core/(${[layer, ...below].join('/|')}/|errors|report/format)` },
      ),
    ),
    forbid('no-node-in-core-or-renderer', { path: '^src-(core|renderer)/' }, { dependencyTypes: ['core'] }),
    forbid(
      'electron-stays-in-its-host',
      { pathNot: '^src-main/hosts/electron/' },
      { path: 'node_modules/electron/' },
    ),
    forbid('hosts-are-on-top', { pathNot: '^src-main/hosts/' }, { path: '^src-main/hosts/' }),
    forbid(
      'hosts-go-through-the-workstation',
      { path: '^src-main/hosts/' },
      { path: '^src-main/store/|^src-core/(numerics|models|calibration)/' },
    ),
    forbid('main-has-no-renderer', { path: '^src-main/' }, { path: '^src-renderer/' }),
    forbid(
      'renderer-computes-nothing',
      { path: '^src-renderer/' },
      {
        path: '^src-',
        pathNot:
          '^src-renderer/|^src-core/(report/|market/data-set|jobs/framework/(paths|walk|numeric-inputs))',
        ...atRunTime,
      },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
