import { parseStudyText } from '../../src-core/formats/study-text.ts';

/** The study as parsed, not validated; undefined while the text is not a JSON object. */
export function parseDraft(source: string): Record<string, unknown> | undefined {
  try {
    const study = parseStudyText(source);
    return typeof study === 'object' && study !== null ? { ...study } : undefined;
  } catch {
    return undefined;
  }
}

/** Each move of a slider asks a dozen times about the same text. */
let latest: { readonly source: string; readonly fingerprint: string } | undefined;

/** Equal for studies that differ only in layout, name and description, and so have the same result. */
export function fingerprintOf(source: string): string {
  if (latest?.source !== source) {
    const study = parseDraft(source);
    const fingerprint = study
      ? JSON.stringify({ ...study, name: undefined, description: undefined })
      : source;
    latest = { source, fingerprint };
  }
  return latest.fingerprint;
}
