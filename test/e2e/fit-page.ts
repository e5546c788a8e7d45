import type { Locator } from '@playwright/test';
import { MeasurementPage } from './measurement-page.ts';

export const FITTING = { timeout: 120_000 };

/** The window's fits, in the user's words. */
export class FitPage extends MeasurementPage {
  readonly fit = this.page.getByRole('region', { name: 'Fit', exact: true });
  readonly status = this.result.getByRole('status');

  row(name: string): Locator {
    const heading = this.page.getByRole('rowheader', { name, exact: true });
    return this.result
      .getByRole('table', { name: 'Fitted parameters' })
      .getByRole('row')
      .filter({ has: heading });
  }

  /** The value and the standard error that the table shows. */
  async fitted(name: string): Promise<number[]> {
    const text = await this.row(name).getByRole('cell').first().innerText();
    return text.replace('−', '-').split(' ± ').map(Number);
  }

  async type(group: string, label: string, text: string): Promise<void> {
    const field = this.fit
      .getByRole('group', { name: group, exact: true })
      .getByRole('textbox', { name: label, exact: true });
    await field.fill(text);
    await field.press('Enter');
  }

  async act(within: Locator, button: string, action: string): Promise<void> {
    await within.getByRole('button', { name: button, exact: true }).click();
    await this.page.getByRole('menuitem', { name: action }).click();
  }
}
