/** From the bottom up. Each may import those before it, errors.ts, wording.ts and the formatting of numbers for messages. */
const domain = [
  'numerics',
  'market',
  'contracts',
  'volatility',
  'credit',
  'models',
  'calibration',
  'portfolio',
  'risk',
];

/** What each layer of the core may import, besides itself. */
const coreLayers = {
  ...Object.fromEntries(domain.map((layer, index) => [layer, domain.slice(0, index)])),
  import: ['numerics', 'market', 'contracts'],
  report: ['numerics', 'market', 'contracts'],
  jobs: [...domain, 'import', 'report'],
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
        {
          path: '^src-',
          pathNot: `^src-core/(${[layer, ...below].join('/|')}/|errors|wording|report/format)`,
        },
      ),
    ),
    forbid(
      'cells-know-no-table',
      { path: '^src-core/import/cells/' },
      { path: '^src-core/import/(?!cells/)' },
    ),
    forbid(
      'tables-know-no-reader',
      { path: '^src-core/import/table/' },
      { path: '^src-core/import/readers/' },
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
      { path: '^src-main/store/|^src-core/(numerics|volatility|credit|models|calibration|portfolio|risk)/' },
    ),
    forbid('main-has-no-renderer', { path: '^src-main/' }, { path: '^src-renderer/' }),
    forbid(
      'renderer-computes-nothing',
      { path: '^src-renderer/' },
      {
        path: '^src-',
        pathNot:
          '^src-renderer/|^src-core/(report/|errors|wording|market/(data-set|dates|shock)|contracts/contract|credit/recovery|volatility/heston-nandi/garch|import/cells/|jobs/framework/(paths|walk|numeric-inputs|plausible|slots))',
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
