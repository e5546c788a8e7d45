import { expect, type Locator, type Page } from '@playwright/test';

const COMPUTING = { timeout: 240_000 };

/** What is painted on a map, as shares of its pixels. */
export interface Paint {
  /** Red: a positive signal of more than a few per cent. */
  readonly warm: number;
  /** Blue: a negative one. */
  readonly cool: number;
  readonly colourCount: number;
  /** Changes with any pixel. */
  readonly checksum: number;
}

/** Runs in the page. */
function measurePaint(canvas: HTMLCanvasElement): Paint {
  const data = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
  const colours = new Set<number>();
  let [warm, cool, checksum] = [0, 0, 0];
  for (let index = 0; index < data.length; index += 4) {
    const colour = (data[index] << 16) | (data[index + 1] << 8) | data[index + 2];
    colours.add(colour);
    checksum = (Math.imul(checksum, 31) + colour) | 0;
    if (data[index] - data[index + 2] > 10) warm++;
    if (data[index + 2] - data[index] > 10) cool++;
  }
  const pixels = data.length / 4;
  return { warm: warm / pixels, cool: cool / pixels, colourCount: colours.size, checksum };
}

/** The window in the user's words, by role and visible name. The same in a browser and in Electron. */
export class WindowPage {
  readonly page: Page;
  readonly project: Locator;
  readonly study: Locator;
  readonly result: Locator;
  readonly jobs: Locator;
  readonly editor: Locator;
  readonly map: Locator;
  readonly runButton: Locator;
  /** Script errors and violations of the content security policy. */
  readonly errors: string[] = [];

  constructor(page: Page) {
    this.page = page;
    this.project = page.getByRole('navigation', { name: 'Project' });
    this.study = page.getByRole('region', { name: 'Study', exact: true });
    this.result = page.getByRole('region', { name: 'Result' });
    this.jobs = page.getByRole('region', { name: 'Jobs' });
    this.editor = page.getByRole('textbox', { name: 'Study JSON' });
    this.map = this.result.getByRole('img', { name: /^Map of/ });
    this.runButton = this.study.getByRole('button', { name: 'Run', exact: true });
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) this.errors.push(message.text());
    });
  }

  async openExample(name: string): Promise<void> {
    await this.project.getByRole('button', { name: 'Examples' }).click();
    await this.page
      .getByRole('region', { name: 'Examples' })
      .getByRole('button', { name, exact: true })
      .click();
    await expect(this.study.getByRole('heading', { name })).toBeVisible();
  }

  /** One site and an absorption experiment. */
  async newStudy(): Promise<void> {
    await this.project.getByRole('button', { name: 'Examples' }).click();
    await this.page
      .getByRole('region', { name: 'Examples' })
      .getByRole('button', { name: 'New study' })
      .click();
    await expect(this.study.getByRole('heading', { name: /^New study/ })).toBeVisible();
  }

  /** Gives the tab's panel. */
  async showTab(name: string): Promise<Locator> {
    await this.study.getByRole('tab', { name, exact: true }).click();
    return this.study.getByRole('tabpanel', { name, exact: true });
  }

  async importStudy(name: string, contents: Buffer | object): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.project.getByRole('button', { name: 'Import study…' }).click();
    const buffer = Buffer.isBuffer(contents) ? contents : Buffer.from(JSON.stringify(contents, null, 2));
    await (await chooser).setFiles({ name, mimeType: 'application/json', buffer });
  }

  studyEntry(name: string): Locator {
    return this.project.getByRole('button', { name, exact: true });
  }

  runsOf(studyName: string): Locator {
    return this.project.getByRole('list', { name: `Runs of ${studyName}` }).getByRole('listitem');
  }

  /** Waits until the result panel shows this run's result. */
  async waitForRun(name: string): Promise<void> {
    await expect(this.result.getByRole('status')).toContainText(name, COMPUTING);
  }

  /** A parameter's slider and field, by its name in the study. */
  parameter(name: string): Locator {
    return this.study.getByRole('group', { name, exact: true });
  }

  async setParameter(name: string, value: string): Promise<void> {
    const field = this.parameter(name).getByRole('textbox');
    await field.fill(value);
    await field.press('Enter');
  }

  /** Drags a slider's thumb to the right with the mouse, a pixel at a time. */
  async dragParameter(name: string, pixels: number): Promise<void> {
    const { mouse } = this.page;
    const thumb = await this.parameter(name).getByRole('slider').boundingBox();
    if (!thumb) throw new Error(`The slider of ${name} is not in sight.`);
    const [x, y] = [thumb.x + thumb.width / 2, thumb.y + thumb.height / 2];
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(x + pixels, y, { steps: pixels });
    await mouse.up();
  }

  async typeStudy(text: string): Promise<void> {
    await this.showTab('Study file');
    await this.editor.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async chooseAction(itemName: string, action: string): Promise<void> {
    await this.project.getByRole('button', { name: `Actions for ${itemName}`, exact: true }).click();
    await this.page.getByRole('menuitem', { name: action }).click();
  }

  async choose(label: string, option: string | RegExp): Promise<void> {
    await this.result.getByRole('combobox', { name: label }).click();
    await this.page.getByRole('option', { name: option }).click();
  }

  async paint(): Promise<Paint> {
    // The canvas is painted once the page has measured the room for it.
    await expect.poll(() => this.map.evaluate((canvas) => canvas.clientWidth)).toBeGreaterThan(200);
    return this.map.evaluate(measurePaint);
  }

  async expectRepaint(before: Paint): Promise<void> {
    await expect.poll(async () => (await this.paint()).checksum).not.toBe(before.checksum);
  }
}
