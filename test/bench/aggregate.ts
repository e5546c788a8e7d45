/** The aggregate editor with 1000 sites, in a real browser. */
import type { Page } from '@playwright/test';
import { aggregateFromShape, excitonsOf } from '../../src-core/index.ts';
import { AggregatePage } from '../e2e/aggregate-page.ts';
import { WindowPage } from '../e2e/window-page.ts';
import { inWindow } from './window.ts';

const STEPS = 30;
/** Thirty frames a second while something is dragged or scrolled, and an edit that feels prompt. */
const TARGET_MILLISECONDS = { frame: 33, edit: 100 };

/** The CPU time of the window's thread for each step, up to the end of its frame. It is what makes a window stutter. */
async function timeSteps(page: Page, name: string, target: number, step: (index: number) => Promise<void>) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const clock = async () => {
    const { metrics } = await devTools.send('Performance.getMetrics');
    return 1000 * metrics.find((metric) => metric.name === 'TaskDuration')!.value;
  };
  const start = await clock();
  for (let index = 0; index < STEPS; index++) {
    await step(index);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  }
  const mean = ((await clock()) - start) / STEPS;
  const verdict = `${mean < target ? 'meets' : 'MISSES'} the target of ${target} ms`;
  console.log(`${`1000 sites: ${name}`.padEnd(44)}${mean.toFixed(0).padStart(5)} ms: ${verdict}`);
  return mean < target;
}

async function measure(page: Page): Promise<boolean> {
  const window = new WindowPage(page);
  const editor = new AggregatePage(window);
  const { mouse, keyboard } = page;
  const { frame, edit } = TARGET_MILLISECONDS;
  await window.newStudy();
  await editor.openBuilder('Helix', { Sites: '1000', Radius: '60', Rise: '0.25', Twist: '9.3' });
  await editor.replaceSites();
  await editor.levels.press('ArrowUp');
  const verdicts: boolean[] = [];

  const { x, y } = (await editor.view.boundingBox())!;
  await mouse.move(x + 40, y + 40);
  await mouse.down();
  verdicts.push(
    await timeSteps(page, 'rotate the view', frame, (index) => mouse.move(x + 50 + 3 * index, y + 40)),
  );
  await mouse.up();
  for (const [pane, grid] of [
    ['Couplings', 'Coupling matrix'],
    ['Sites', 'Sites'],
  ]) {
    await editor.press(pane);
    await editor.grid(grid).hover();
    verdicts.push(
      await timeSteps(page, `scroll the ${pane.toLowerCase()}`, frame, () => mouse.wheel(100, 200)),
    );
  }
  await editor.view.press('m');
  verdicts.push(await timeSteps(page, 'select the next site', frame, () => keyboard.press('n')));
  verdicts.push(await timeSteps(page, 'move a site, and save', edit, () => keyboard.press('Shift+ArrowUp')));
  return verdicts.every(Boolean);
}

export function benchmarkAggregate(): Promise<boolean> {
  const system = aggregateFromShape({ shape: 'helix', count: 1000 });
  const start = process.cpuUsage();
  excitonsOf({ system, experiment: { kind: 'absorption' } });
  const milliseconds = process.cpuUsage(start).user / 1000;
  console.log(
    `${'1000 sites: excitons, in the background'.padEnd(44)}${milliseconds.toFixed(0).padStart(5)} ms`,
  );
  return inWindow(measure);
}
