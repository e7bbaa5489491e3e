<script lang="ts">
  import { chooseFiles } from '../../state/importing.svelte.ts';
  import { dropOnDesk, loadSample } from './actions.ts';

  const FILES = [
    ['Trades', 'A blotter or a list of positions: options, forwards, digitals and barriers.'],
    ['Prices', 'Daily closes of the underlyings and of a market index, in one file or many.'],
    ['Credit', 'CDS spreads or quotes, bond prices, or a transition matrix for rated names.'],
    ['Curve', 'Zero rates or par yields, for one date or many.'],
  ];
  let working = $state(false);

  async function openSample() {
    working = true;
    await loadSample();
    working = false;
  }
</script>

<div class="pane">
  <div class="scroll">
    <div class="page stack">
      <h1>What do your counterparties cost you today?</h1>
      <div class="zone">
        <h2>Drop your files here, all at once</h2>
        <p class="muted">As your systems and vendors saved them. They stay on this computer.</p>
        <ul>
          {#each FILES as [title, text] (title)}<li>
              <strong>{title}</strong><span class="muted">{text}</span>
            </li>{/each}
        </ul>
        <button class="primary" onclick={async () => dropOnDesk(await chooseFiles(true))}>
          Choose files…
        </button>
      </div>
      <div class="row">
        <button disabled={working} onclick={openSample}>Load the sample workspace</button>
        <span class="note">A small simulated desk, with a month of history.</span>
      </div>
    </div>
  </div>
</div>

<style>
  .page {
    gap: 18px;
    max-width: 940px;
    margin: 9vh auto 0;
    padding: 0 28px 28px;
  }
  h1 {
    font-size: 23px;
    letter-spacing: -0.015em;
  }
  h2 {
    font-size: 16px;
  }
  .zone {
    display: grid;
    gap: 4px;
    justify-items: center;
    padding: 40px 28px 34px;
    border: 1.5px dashed var(--line-strong);
    border-radius: 12px;
    background: var(--surface);
  }
  ul {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 20px;
    margin: 26px 0;
    padding: 0;
    list-style: none;
  }
  li {
    display: grid;
    align-content: start;
    padding-top: 7px;
    border-top: 2px solid var(--accent);
  }
  strong {
    font-weight: 600;
  }
</style>
