/** How soon the window answers a slider, from the key press to the frame on screen, in a real browser. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Locator, type Page } from '@playwright/test';
import { median, quantile } from 'd3-array';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { WindowPage } from '../e2e/window-page.ts';
import { startServer } from '../main/support/server.ts';

const WARM_UP_MOVES = 10;
const MOVES = 30;
const TARGET_MILLISECONDS = { parameter: 100, waitingTime: 50 };

const LARGE_AXIS = { start: 12_000, stop: 13_000, count: 512 };
const LARGE_STUDY = {
  format: 1,
  name: 'Large map',
  system: {
    kind: 'aggregate',
    sites: [
      { energy: 12_350, dipole: [4, 0, 0] },
      { energy: 12_650, dipole: [1, 4, 0] },
    ],
    couplings: [{ sites: [1, 2], value: -120 }],
    relaxation: { opticalDephasingTime: 80, transferTime: 300 },
  },
  experiment: {
    kind: '2d',
    waitingTimes: { start: 0, stop: 250, count: 6 },
    excitation: LARGE_AXIS,
    detection: LARGE_AXIS,
  },
};

interface Timing {
  readonly total: number;
  /** From asking for a live result to having its bytes: the engine, and the way there and back. */
  readonly engine: number;
}

/** Runs in the page. Times the next key press until a frame with a different map has been drawn. */
function watchRedraw(canvas: HTMLCanvasElement): { readonly timing: Promise<Timing> } {
  const context = canvas.getContext('2d')!;
  let pressed = NaN;
  addEventListener('keydown', ({ timeStamp }) => (pressed = timeStamp), { once: true, capture: true });
  performance.clearResourceTimings();
  const painted = new Promise<void>((resolve) => {
    context.putImageData = (image: ImageData) => {
      CanvasRenderingContext2D.prototype.putImageData.call(
        context,
        image,
        0,
        0,
        0,
        0,
        image.width,
        image.height,
      );
      let checksum = 0;
      for (let index = 0; index < image.data.length; index += 41)
        checksum = (Math.imul(checksum, 31) + image.data[index]) | 0;
      if (canvas.dataset.checksum !== String(checksum)) resolve();
      canvas.dataset.checksum = String(checksum);
    };
  });
  // A task queued from an animation frame runs once that frame has been laid out and painted.
  const shown = painted.then(
    () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
  );
  const previews = () =>
    performance
      .getEntriesByName(new URL('api/study.preview', location.href).href)
      .filter(({ startTime }) => startTime >= pressed);
  const timing = shown.then(() => ({
    total: performance.now() - pressed,
    engine: previews()[0]?.duration ?? 0,
  }));
  return { timing };
}

async function timeMoves(window: WindowPage, slider: Locator, keyOf: (move: number) => string) {
  const timings: Timing[] = [];
  await window.paint();
  await slider.focus();
  for (let move = 0; move < WARM_UP_MOVES + MOVES; move++) {
    const watch = await window.map.evaluateHandle(watchRedraw);
    await window.page.keyboard.press(keyOf(move));
    timings.push(await watch.evaluate(({ timing }) => timing));
  }
  return timings.slice(WARM_UP_MOVES);
}

/** The median must meet the target. */
function report(name: string, timings: readonly Timing[], target: number): boolean {
  const [best, middle, slow] = [0, 0.5, 0.9].map((share) => quantile(timings, share, ({ total }) => total)!);
  const engine = median(timings, (timing) => timing.engine)!;
  const figures = `best ${best.toFixed(0)}, nine in ten under ${slow.toFixed(0)}, engine ${engine.toFixed(0)}`;
  const verdict = `${middle < target ? 'meets' : 'MISSES'} the target of ${target} ms`;
  console.log(`${name.padEnd(44)}${middle.toFixed(0).padStart(5)} ms (${figures}): ${verdict}`);
  return middle < target;
}

async function measure(page: Page): Promise<boolean> {
  const window = new WindowPage(page);
  await window.openExample('Dimer 2D spectrum');
  await window.waitForRun('Run 1');
  // Every move gives a new coupling, so that no model is found in the engine's cache.
  const coupling = await timeMoves(window, window.parameter('J').getByRole('slider'), () => 'ArrowLeft');
  if (coupling.some(({ engine }) => engine === 0))
    throw new Error('A map was drawn that its key press had not asked for.');
  const isLive = report(
    "Coupling slider to the dimer's 2D spectrum",
    coupling,
    TARGET_MILLISECONDS.parameter,
  );

  await window.importStudy('large.json', LARGE_STUDY);
  await window.study.getByRole('heading', { name: LARGE_STUDY.name }).waitFor();
  await window.runButton.click();
  await window.waitForRun('Run 1');
  const toAndFro = (move: number) => (move % 10 < 5 ? 'ArrowRight' : 'ArrowLeft');
  const waiting = await timeMoves(
    window,
    window.result.getByRole('slider', { name: 'Waiting time' }),
    toAndFro,
  );
  return report('Waiting-time slider to a 512 x 512 map', waiting, TARGET_MILLISECONDS.waitingTime) && isLive;
}

/** Makes a measurement in the window of an empty project. */
export async function inWindow(work: (page: Page) => Promise<boolean>): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
  const browser = await chromium.launch(chromiumLaunchOptions());
  const server = await startServer(join(folder, 'bench.rephase'));
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.goto(server.url);
    return await work(page);
  } finally {
    await browser.close();
    await server.stop();
    rmSync(folder, { recursive: true });
  }
}

export function benchmarkWindow(): Promise<boolean> {
  return inWindow(measure);
}
