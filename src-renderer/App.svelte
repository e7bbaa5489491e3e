<script lang="ts">
  import Empty from './components/Empty.svelte';
  import Toasts from './components/Toasts.svelte';
  import { bridge, isDesktop, troubleOf } from './host/api.ts';
  import Rail from './Rail.svelte';
  import DataScreen from './screens/data/DataScreen.svelte';
  import ImportDialog from './screens/data/ImportDialog.svelte';
  import { dropOnDesk } from './screens/desk/actions.ts';
  import DeskScreen from './screens/desk/DeskScreen.svelte';
  import ExamplesScreen from './screens/ExamplesScreen.svelte';
  import JobScreen from './screens/jobs/JobScreen.svelte';
  import PriceScreen from './screens/jobs/PriceScreen.svelte';
  import ComparePage from './screens/runs/ComparePage.svelte';
  import RunPage from './screens/runs/RunPage.svelte';
  import RunsScreen from './screens/runs/RunsScreen.svelte';
  import { commandOf, obey } from './state/commands.ts';
  import { importFiles, importing } from './state/importing.svelte.ts';
  import { currentRoute, show, type Route } from './state/navigation.svelte.ts';
  import { writeSettings } from './state/settings.svelte.ts';
  import { isDark } from './state/theme.svelte.ts';
  import { workspace } from './state/workspace.svelte.ts';

  const opening = workspace.open();
  const route = $derived(currentRoute());
  const info = $derived(route.screen === 'job' ? workspace.kind(route.kind) : undefined);
  const take = $derived(route.screen === 'desk' ? dropOnDesk : importFiles);
  let main = $state<HTMLElement>();

  bridge.listen((push) => {
    if ('command' in push) obey(push.command);
    else if ('file' in push) void take([push.file]);
  });

  $effect(() => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    document.title = workspace.file ? `${workspace.fileName} – Counterweight` : 'Counterweight';
  });

  function shortcut(event: KeyboardEvent) {
    const command = isDesktop ? undefined : commandOf(event);
    if (!command) return;
    event.preventDefault();
    obey(command);
  }

  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');

  function drop(event: DragEvent) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    void take([...(event.dataTransfer?.files ?? [])]);
  }
</script>

<!-- The command line may have added runs while the window was in the background. -->
<svelte:window
  onfocus={() => workspace.changed()}
  onkeydown={shortcut}
  onpopstate={({ state }) => state && show(state as Route)}
  onbeforeunload={writeSettings}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  ondrop={drop}
/>

{#await opening then}
  <button class="skip" onclick={() => main?.focus()}>Skip to the screen</button>
  <div class="app">
    <Rail />
    <main bind:this={main} tabindex="-1">
      {#if route.screen === 'job' && info}
        {#key info}<JobScreen {info} tab={route.tab} />{/key}
      {:else if route.screen === 'desk'}
        <DeskScreen id={route.id} tab={route.tab} />
      {:else if route.screen === 'price'}
        <PriceScreen />
      {:else if route.screen === 'data'}
        <DataScreen id={route.id} />
      {:else if route.screen === 'runs'}
        <RunsScreen />
      {:else if route.screen === 'run'}
        {#key route.id}<RunPage id={route.id} />{/key}
      {:else if route.screen === 'compare'}
        {#key route.ids}<ComparePage ids={route.ids} />{/key}
      {:else}
        <ExamplesScreen />
      {/if}
    </main>
  </div>
  {#if importing.pending}
    {#key importing.pending}<ImportDialog pending={importing.pending} />{/key}
  {/if}
{:catch error}
  <Empty title="The workspace cannot be opened" text={troubleOf(error).message} />
{/await}
<Toasts />

<style>
  .app {
    display: grid;
    grid-template-columns: 208px minmax(0, 1fr);
    grid-template-rows: 100vh;
  }
  main {
    outline: none;
  }
  .skip {
    position: absolute;
    top: 10px;
    left: 8px;
    z-index: 1;
  }
  .skip:not(:focus) {
    top: -40px;
  }
</style>
