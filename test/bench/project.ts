/** How soon a project with 1000 runs opens, from the click to the frame that shows its list, in a real browser. */
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { median } from 'd3-array';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { ROOT } from '../../scripts/paths.ts';
import { formatBytes } from '../../src-core/formats/quantities.ts';
import { Project } from '../../src-main/project/project.ts';
import { ProjectPage } from '../e2e/project-page.ts';
import { datasetOf, evenAxis, resultOf } from '../formats/samples.ts';
import { startServer } from '../main/support/server.ts';

const RUNS = 1000;
const OPENINGS = 3;
const TARGET_MILLISECONDS = 1000;

/** The first is the largest file whose every page is checked. Each result is a map of `side` squared points. */
const CASES = [
  { studies: 10, side: 84 },
  { studies: 40, side: 256 },
  { studies: 1000, side: 32 },
];

function writeProject(path: string, { studies, side }: (typeof CASES)[number]): void {
  const source = readFileSync(join(ROOT, 'assets', 'examples', 'dimer-2d.json'), 'utf8');
  const axes = ['excitation', 'detection'].map((name) => evenAxis(name, 0, 1, side));
  const result = resultOf(datasetOf('map', axes, (x, y) => Math.sin(9 * x) * y));
  const project = Project.openOrCreate(path);
  project.sql.transact(() => {
    for (let number = 1; number <= studies; number++) {
      const { id } = project.createStudy(`Study ${number}`, source);
      for (let run = 0; run < RUNS / studies; run++)
        project.endRun(project.startRun(id, '1').id, { status: 'finished', result });
    }
  });
  project.close();
}

/** Runs in the page. Times the next click until a frame has been drawn whose list holds `name`. */
function watchList(list: Element, name: string): { readonly milliseconds: Promise<number> } {
  let clicked = NaN;
  addEventListener('click', ({ timeStamp }) => (clicked = timeStamp), { once: true, capture: true });
  const milliseconds = new Promise<number>((resolve) => {
    const observer = new MutationObserver(() => {
      if (!list.textContent.includes(name)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - clicked)));
    });
    observer.observe(list, { childList: true, subtree: true });
  });
  return { milliseconds };
}

async function timeOpening(window: ProjectPage, name: string, lastStudy: string): Promise<number> {
  // Behind a dialog, the list cannot be found by its role.
  const list = await window.project.elementHandle();
  await window.chooseCommand('Open project…');
  const dialog = window.dialog('Open project');
  await dialog.getByRole('button', { name: `${name}.rephase`, exact: true }).click();
  const watch = await list!.evaluateHandle(watchList, lastStudy);
  await dialog.getByRole('button', { name: 'Open', exact: true }).click();
  const time = await watch.evaluate(({ milliseconds }) => milliseconds);
  await window.waitForRun('Run ');
  await window.chooseCommand(/^Empty/);
  await window.title.filter({ hasText: 'Empty' }).waitFor();
  return time;
}

export async function benchmarkProject(): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
  const server = await startServer(join(folder, 'Empty.rephase'));
  const browser = await chromium.launch(chromiumLaunchOptions());
  let meetsAll = true;
  try {
    const window = new ProjectPage(await browser.newPage({ viewport: { width: 1366, height: 768 } }));
    await window.page.goto(server.url);
    for (const shape of CASES) {
      const name = `${shape.studies} studies`;
      const path = join(folder, `${name}.rephase`);
      writeProject(path, shape);
      const times: number[] = [];
      while (times.length < OPENINGS) times.push(await timeOpening(window, name, `Study ${shape.studies}`));
      const middle = median(times)!;
      const meets = middle < TARGET_MILLISECONDS;
      const label = `Opening ${RUNS} runs of ${name}, ${formatBytes(statSync(path).size)}`;
      const verdict = `${meets ? 'meets' : 'MISSES'} the target of ${TARGET_MILLISECONDS} ms`;
      console.log(
        `${label.padEnd(44)}${middle.toFixed(0).padStart(5)} ms (first ${times[0].toFixed(0)}): ${verdict}`,
      );
      meetsAll &&= meets;
      rmSync(path);
    }
    return meetsAll;
  } finally {
    await browser.close();
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
