/** Shows the browser's own file chooser. `take` is not called if the user cancels. */
export function pickFiles(
  extensions: readonly string[],
  take: (files: File[]) => void,
  { multiple = true } = {},
): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: extensions.join(),
    multiple,
    hidden: true,
  });
  // Outside the page, the input might be collected while the chooser is open.
  document.body.append(input);
  input.addEventListener('cancel', () => input.remove());
  input.addEventListener('change', () => {
    input.remove();
    if (input.files?.length) take(Array.from(input.files));
  });
  input.click();
}
