<script lang="ts">
  import type { Offer, Slot } from '../../src-core/jobs/framework/slots.ts';
  import { STEP_TAG } from '../../src-core/report/run.ts';
  import type { RunOffers } from '../../src-main/workstation/api.ts';
  import MenuItems, { type MenuItem } from '../components/MenuItems.svelte';
  import { call } from '../host/api.ts';
  import { go } from '../state/navigation.svelte.ts';
  import { query } from '../state/query.svelte.ts';
  import { report } from '../state/toasts.svelte.ts';
  import { workspace } from '../state/workspace.svelte.ts';

  let {
    slots,
    onchoose,
    close,
  }: { slots: Slot[]; onchoose(source: RunOffers, offer: Offer): void; close(): void } = $props();

  const FEW = 6;
  let search = $state('');
  const providers = query((options) => call('runs.providers', { slots: [...slots], search }, options));

  /** The list has only the offers for these slots, and the run's others may fill the rest of the block. */
  function choose(run: number, offer: Offer) {
    const link = onchoose;
    call('runs.offers', { run }).then((source) => link(source, offer), report);
  }

  const runs = $derived(
    (providers.value ?? []).flatMap((source) => {
      const [slot] = slots.filter((wanted) => source.offers.some((offer) => offer.slot === wanted));
      return source.offers
        .filter((offer) => offer.slot === slot)
        .map((offer): MenuItem => ({
          label: `#${source.run.id} ${source.run.name}${offer.part ? `: ${offer.part}` : ''}`,
          detail: [workspace.kind(source.run.kind)?.title, offer.asOf && `as of ${offer.asOf}`]
            .filter(Boolean)
            .join(', '),
          run: () => choose(source.run.id, offer),
        }));
    }),
  );
  const calibrations = $derived(
    workspace.kinds
      .filter((info) => info.provides?.some((slot) => slots.includes(slot)))
      .map((info): MenuItem => ({
        label: `${info.title}…`,
        run: () => go({ screen: 'job', kind: info.kind }),
      })),
  );
</script>

{#if search || runs.length > FEW || providers.value?.some(({ run }) => run.tags.includes(STEP_TAG))}<input
    type="search"
    aria-label="Search runs"
    placeholder="Search runs"
    bind:value={search}
  />{/if}
<MenuItems items={runs} {close} />
{#if providers.trouble}
  <p class="note">{providers.trouble.message}</p>
{:else if providers.value}
  <p class="note">
    {runs.length === 0 ? 'No saved run fits here. Calibrate one:' : 'Or calibrate a new one:'}
  </p>
  <MenuItems items={calibrations} {close} />
{/if}

<style>
  input {
    width: 100%;
    margin-bottom: 4px;
  }
  p {
    padding: 6px 9px 2px;
  }
</style>
