import { expect, type Locator } from '@playwright/test';
import { WindowPage } from './window-page.ts';

/** The window, with what concerns whole projects. */
export class ProjectPage extends WindowPage {
  readonly undoButton = this.project.getByRole('button', { name: 'Undo' });
  readonly redoButton = this.project.getByRole('button', { name: 'Redo' });
  readonly title = this.project.getByRole('heading', { level: 2 });

  dialog(name: string | RegExp): Locator {
    return this.page.getByRole('dialog', { name });
  }

  async chooseCommand(name: string | RegExp): Promise<void> {
    await this.title.getByRole('button').click();
    await this.page.getByRole('menuitem', { name }).click();
  }

  /** In the browser's file dialog. */
  async enterFolder(dialog: Locator, name: string): Promise<void> {
    await dialog.getByRole('button', { name, exact: true }).click();
    await expect(dialog.getByRole('textbox', { name: 'Folder' })).toHaveValue(new RegExp(`${name}$`));
  }

  async nameFile(title: string, name: string): Promise<void> {
    const dialog = this.dialog(title);
    await expect(dialog.getByRole('textbox', { name: 'Folder' })).not.toHaveValue('');
    await dialog.getByRole('textbox', { name: 'File name' }).fill(name);
    await this.page.keyboard.press('Enter');
  }

  async dropFiles(files: Readonly<Record<string, Buffer>>): Promise<void> {
    const listed = Object.entries(files).map(([name, bytes]) => ({ name, bytes: [...bytes] }));
    const dataTransfer = await this.page.evaluateHandle((dropped) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of dropped) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, listed);
    await this.project.dispatchEvent('dragenter', { dataTransfer });
    await expect(this.page.getByRole('heading', { name: 'Drop files here' })).toBeVisible();
    await this.project.dispatchEvent('drop', { dataTransfer });
  }
}
