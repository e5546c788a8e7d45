import type { Locator, Page } from '@playwright/test';
import { HAS_LAB_FILES, labBytes } from '../formats/read/lab-files.ts';
import { TETRAMER_PDB } from '../formats/structure/made-up-pdb.ts';
import type { WindowPage } from './window-page.ts';

/** The entry 3ENI without its protein, whose bytes are slow to hand to the page; or else an invented antenna. */
export function antennaPdb(): { bytes: Buffer; sites: number } {
  if (!HAS_LAB_FILES) {
    console.warn('Skipping the entry 3ENI: ../shared/lab-files is absent.');
    return { bytes: Buffer.from(TETRAMER_PDB), sites: 8 };
  }
  const text = Buffer.from(labBytes('fmo-3eni.pdb')).toString();
  return { bytes: Buffer.from(text.replace(/^(?!REMARK 350|HETATM.{6}(MG|.N)).*\n/gm, '')), sites: 24 };
}

/** The System tab in the user's words. */
export class AggregatePage {
  readonly page: Page;
  readonly tab: Locator;
  readonly view: Locator;
  readonly levels: Locator;
  readonly caption: Locator;
  readonly dialog: Locator;

  constructor({ page, study }: WindowPage) {
    this.page = page;
    this.tab = study.getByRole('tabpanel', { name: 'System' });
    this.view = this.tab.getByRole('application', { name: 'Sites and dipoles in 3D' });
    this.levels = this.tab.getByRole('slider', { name: 'Exciton levels and stick spectrum' });
    this.caption = this.tab.getByRole('status');
    this.dialog = page.getByRole('dialog');
  }

  /** A tool, a pane, or any other button of the tab. */
  async press(name: string): Promise<void> {
    await this.tab.getByRole('button', { name, exact: true }).click();
  }

  async openBuilder(shape: string, settings: Record<string, string> = {}): Promise<void> {
    await this.press('Build…');
    await this.dialog.getByRole('button', { name: shape }).click();
    for (const [name, text] of Object.entries(settings))
      await this.dialog.getByRole('textbox', { name, exact: true }).fill(text);
  }

  async choosePdb(name: string, buffer: Buffer): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.press('Import PDB…');
    await (await chooser).setFiles({ name, mimeType: 'chemical/x-pdb', buffer });
  }

  async replaceSites(): Promise<void> {
    await this.dialog.getByRole('button', { name: 'Replace sites' }).click();
  }

  grid(name: string): Locator {
    return this.tab.getByRole('grid', { name, exact: true });
  }

  /** The cells of a row, counted from 1. */
  cells(grid: string, row: number): Locator {
    const header = this.page.getByRole('rowheader', { name: String(row), exact: true });
    return this.grid(grid).getByRole('row').filter({ has: header }).getByRole('gridcell');
  }

  /** Through the real clipboard, which needs its permissions. */
  async paste(cell: Locator, text: string): Promise<void> {
    await cell.click();
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  /** From a point of the 3D view, in pixels right of and below its middle. */
  async drag(from: readonly number[], to: readonly number[], steps = 4): Promise<void> {
    const box = await this.view.boundingBox();
    if (!box) throw new Error('The 3D view is not in sight.');
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await this.page.mouse.move(x + from[0], y + from[1]);
    await this.page.mouse.down();
    await this.page.mouse.move(x + to[0], y + to[1], { steps });
    await this.page.mouse.up();
  }
}
