import { expect, type Locator } from '@playwright/test';
import { ProjectPage } from './project-page.ts';

/** The window's measurements, in the user's words. */
export class MeasurementPage extends ProjectPage {
  readonly measurement = this.page.getByRole('region', { name: 'Measurement', exact: true });
  readonly data = this.page.getByRole('region', { name: 'Data', exact: true });

  /** Drops a file, and gives its preview. */
  async preview(name: string, bytes: Buffer): Promise<Locator> {
    await this.dropFiles({ [name]: bytes });
    return this.dialog(`Import ${name}`);
  }

  async accept(preview: Locator): Promise<void> {
    await preview.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(this.data.getByRole('img', { name: /^(Plot|Map) of/ })).toBeVisible();
  }

  async importMeasurement(name: string, bytes: Buffer): Promise<void> {
    await this.accept(await this.preview(name, bytes));
  }

  async pick(within: Locator, list: string, option: string): Promise<void> {
    await within.getByRole('combobox', { name: list, exact: true }).click();
    await this.page.getByRole('option', { name: option, exact: true }).click();
  }

  step(title: string): Locator {
    return this.measurement.getByRole('listitem', { name: title });
  }

  async addStep(title: string): Promise<Locator> {
    await expect(this.measurement).toHaveAttribute('aria-busy', 'false');
    await this.measurement.getByRole('button', { name: 'Add step' }).click();
    await this.page.getByRole('menuitem', { name: title, exact: true }).click();
    return this.step(title).last();
  }

  /** Between two shares of the plot's width. */
  async dragAcross(tool: string, from: number, to: number): Promise<void> {
    await this.data.getByRole('button', { name: tool, exact: true }).click();
    const { x, y, width, height } = (await this.data
      .getByRole('img', { name: /^(Plot|Map) of/ })
      .boundingBox())!;
    await this.page.mouse.move(x + from * width, y + height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(x + to * width, y + height / 2, { steps: 2 });
    await this.page.mouse.up();
  }
}
