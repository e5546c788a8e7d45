/** A browser keeps the file's data only while its address lives; a save dialog may stay open for long. */
const KEEP_MILLISECONDS = 600_000;

/** Hands a file to the user: a download in a browser, a save dialog in the desktop app. */
export function download(name: string, mediaType: string, pieces: Iterable<string | Uint8Array>): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([...pieces] as BlobPart[], { type: mediaType }));
  link.download = name.replace(/[\\/:*?"<>|]/g, '_');
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MILLISECONDS);
}
