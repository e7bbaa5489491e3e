<!-- Carries a calibration into the forms that can take it. -->
<script lang="ts">
  import type { Offer } from '../../../src-core/jobs/framework/slots.ts';
  import type { RunSummary } from '../../../src-core/report/run.ts';
  import type { KindInfo } from '../../../src-main/workstation/api.ts';
  import Menu from '../../components/Menu.svelte';
  import { call } from '../../host/api.ts';
  import { carryInto, draftOf } from '../../state/drafts.ts';
  import { fieldsTaking, type Draft } from '../../state/linking.ts';
  import { overviewDraft, sharedForm } from '../../state/overview-form.ts';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { lastKind } from '../../state/navigation.svelte.ts';
  import { workspace } from '../../state/workspace.svelte.ts';

  /** `run` may have to save the run first. */
  let { offers, run }: { offers: Offer[]; run(): Promise<RunSummary | undefined> } = $props();

  const parts = $derived([...new Set(offers.flatMap(({ part, secondary }) => (!secondary && part) || []))]);
  const takes = (draft: Draft) => fieldsTaking(draft, offers, parts[0]).length > 0;
  const targets = $derived([
    ...(takes({ form: sharedForm(overviewDraft()), input: overviewDraft() }) ? (['overview'] as const) : []),
    ...workspace.kinds.filter(
      (info) => info.kind !== 'desk' && takes({ form: info.form, input: draftOf(info) }),
    ),
  ]);
  const usual = $derived(
    targets.find((target) => target === lastKind('price')) ??
      targets.find((target) => target === 'overview' || target.section === 'price') ??
      targets.at(0),
  );
  const titleOf = (target: KindInfo | 'overview') => (target === 'overview' ? 'All models' : target.title);

  async function use(target: KindInfo | 'overview', part: string | undefined) {
    const saved = await run();
    // The offers on screen may be those of an earlier input.
    const source = saved && (await attempt('Linking', () => call('runs.offers', { run: saved.id })));
    if (source) carryInto(target, source, part);
  }

  const items = $derived(
    (parts.length > 1 ? parts : [parts.at(0)]).flatMap((part) =>
      targets.map((target) => ({
        label: parts.length > 1 ? `${part}: ${titleOf(target)}` : titleOf(target),
        run: () => use(target, part),
      })),
    ),
  );
</script>

{#if parts.length > 1}
  <Menu label="Use in pricing" {items} primary />
{:else}
  <span class="row joined">
    <button
      class="primary"
      disabled={!usual}
      title={usual && `Opens ${titleOf(usual)}`}
      onclick={() => usual && use(usual, parts[0])}
    >
      Use in pricing
    </button>
    {#if targets.length > 1}<Menu icon="down" label="Use in another form" {items} />{/if}
  </span>
{/if}

<style>
  .joined {
    flex: none;
    gap: 1px;
  }
  .joined > .primary:not(:last-child) {
    border-radius: var(--radius) 0 0 var(--radius);
  }
  .joined > :global(button.icon),
  .joined > :global(button.icon:hover:enabled) {
    height: 28px;
    border-radius: 0 var(--radius) var(--radius) 0;
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
