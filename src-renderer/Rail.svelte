<script lang="ts">
  import type { KindInfo } from '../src-main/workstation/api.ts';
  import Icon, { type IconName } from './components/Icon.svelte';
  import IconButton from './components/IconButton.svelte';
  import Backups from './screens/runs/Backups.svelte';
  import { currentRoute, go, goToSection, kindsIn } from './state/navigation.svelte.ts';
  import { isDark, toggleTheme } from './state/theme.svelte.ts';
  import { workspace } from './state/workspace.svelte.ts';

  const route = $derived(currentRoute());
  const kind = $derived(route.screen === 'job' ? route.kind : undefined);
  const current = $derived(kind ? workspace.kind(kind) : undefined);
  const openSection = $derived(route.screen === 'price' ? 'price' : current?.section);
  let chosen = $state<boolean>();
  const showsSpecial = $derived(current?.special ?? chosen ?? false);

  const CAPTIONS = ['Volatility', 'Credit curves', 'Model parameters', 'One option model', 'Credit'] as const;

  /** By what a calibration gives, or by what a pricer takes. */
  function captionOf({ section, provides, options }: KindInfo): (typeof CAPTIONS)[number] {
    if (section === 'price') return options ? 'One option model' : 'Credit';
    if (provides?.includes('garch-stock')) return 'Volatility';
    return !provides || provides.includes('default-rates') ? 'Credit curves' : 'Model parameters';
  }

  const groupsOf = (kinds: KindInfo[]) =>
    [...Map.groupBy(kinds, captionOf)].toSorted(([a], [b]) => CAPTIONS.indexOf(a) - CAPTIONS.indexOf(b));
</script>

{#snippet entry(icon: IconName, label: string, isCurrent: boolean, onclick: () => void, badge = 0)}
  <button class="entry" aria-current={isCurrent && 'page'} {onclick}>
    <Icon name={icon} /><span class="grow">{label}</span>
    {#if badge > 0}<span class="badge" title="Interrupted jobs">{badge}</span>{/if}
  </button>
{/snippet}

{#snippet links(kinds: KindInfo[], isDeep = false)}
  {#each kinds as info (info.kind)}
    <button
      class="kind"
      class:isDeep
      aria-current={info.kind === kind && 'page'}
      title={info.purpose}
      onclick={() => go({ screen: 'job', kind: info.kind })}
    >
      <span class="clipped">{info.title}</span>
    </button>
  {/each}
{/snippet}

<!-- Only the section in use lists its forms. -->
{#snippet section(name: 'calibrate' | 'price' | 'book', label: string)}
  {@const kinds = kindsIn(name)}
  {@const special = kinds.filter((info) => info.special)}
  {@const isHere = name === 'price' ? route.screen === 'price' : openSection === name && kinds.length === 1}
  <div data-section={name}>
    {@render entry(name, label, isHere, () => goToSection(name))}
    {#if kinds.length > 1}
      <div hidden={openSection !== name}>
        {#each groupsOf(kinds.filter((info) => !info.special)) as [caption, own] (caption)}
          <p class="caption">{caption}</p>
          {@render links(own)}
        {/each}
        {#if special.length > 0}
          <button class="kind" aria-expanded={showsSpecial} onclick={() => (chosen = !showsSpecial)}>
            Special studies<Icon name={showsSpecial ? 'down' : 'right'} />
          </button>
          <div hidden={!showsSpecial}>{@render links(special, true)}</div>
        {/if}
      </div>
    {/if}
  </div>
{/snippet}

<nav class="pane side" aria-label="Screens">
  <div class="row brand"><img src="/icon.svg" alt="" width="22" height="22" />Counterweight</div>
  <div class="scroll">
    {@render entry('desk', 'Desk', route.screen === 'desk', () => go({ screen: 'desk' }))}
    {@render entry('data', 'Data', route.screen === 'data', () => go({ screen: 'data' }))}
    {@render section('calibrate', 'Calibrate')}
    {@render section('price', 'Price')}
    {@render section('book', 'Book')}
    {@render entry(
      'runs',
      'Runs',
      ['runs', 'run', 'compare'].includes(route.screen),
      () => go({ screen: 'runs' }),
      workspace.interrupted.length,
    )}
  </div>
  <div class="aside">
    {@render entry('examples', 'Examples', route.screen === 'examples', () => go({ screen: 'examples' }))}
  </div>
  <div class="row foot">
    <span class="note clipped grow" title="{workspace.file} · Counterweight {workspace.version}">
      {workspace.fileName}
    </span>
    <Backups />
    <IconButton
      icon="theme"
      label={isDark() ? 'Use the light theme' : 'Use the dark theme'}
      onclick={toggleTheme}
    />
  </div>
</nav>

<style>
  nav.side {
    background: var(--sunken);
  }
  .brand {
    flex: none;
    height: 48px;
    padding: 0 12px;
    font-size: 14px;
    font-weight: 650;
    letter-spacing: -0.01em;
  }
  .scroll,
  .aside {
    padding: 0 6px;
  }
  .entry,
  .kind {
    display: flex;
    gap: 8px;
    width: 100%;
    padding: 0 4px 0 8px;
    border: 0;
    background: none;
    text-align: left;
  }
  .entry {
    height: 31px;
    margin-top: 3px;
    font-weight: 580;
  }
  .kind {
    height: 23px;
    padding-left: 18px;
    font-size: 12.5px;
  }
  .caption {
    padding: 5px 0 0 18px;
    color: var(--muted);
    font-size: 10px;
    font-weight: 620;
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }
  .isDeep {
    padding-left: 28px;
  }
  button[aria-current='page'],
  button[aria-current='page']:hover:enabled {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .badge {
    padding: 0 6px;
    border-radius: 9px;
    background: var(--warning-soft);
    color: var(--warning);
    font-size: 11.5px;
  }
  .foot {
    padding: 6px 6px 6px 14px;
  }
</style>
