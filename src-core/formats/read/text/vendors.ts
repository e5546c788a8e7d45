/** What the headers and footers of instruments' text exports add to the general reading of a table. */
import { type Draft, refuseCutOff } from '../contents.ts';
import { knownUnit, parseHeading } from '../headings.ts';
import type { LabelledRows } from '../table/layout.ts';

export interface Statements extends LabelledRows {
  readonly name?: string;
  /** Headings of the axes, the rows' first, and of the values. */
  readonly axes?: readonly (string | undefined)[];
  readonly values?: string;
  /** Of the second and third column of values, where those differ from the first. */
  readonly laterValues?: readonly (string | undefined)[];
  /** Of the axis of a curve, but of none of a matrix. */
  readonly curveAxis?: string;
  readonly timeUnit?: string;
  readonly pointCount?: number;
  readonly isChirpCorrected?: boolean;
  /** The result follows the raw sample, dark and reference columns. */
  readonly isResultLast?: boolean;
}

interface Vendor {
  readonly format: string;
  readonly signature: RegExp;
  readonly statements?: (notes: string) => Statements;
}

/** The value on the line that starts with this key, whatever separates the two. */
function setting(notes: string, key: string): string | undefined {
  const found = new RegExp(`^[#" ]*(?:${key})[\\t ,;:="]+([^\\t,;"\\n]*)`, 'im').exec(notes);
  return found?.[1].trim() || undefined;
}

function countIn(text: string | undefined): number | undefined {
  return text !== undefined && /^\d+$/.test(text) ? Number(text) : undefined;
}

function perkinElmer(notes: string): Statements {
  const lines = notes.split('\n').map((line) => line.replace(/^[\s"]+|[,;"]/g, '').trim());
  const graph = lines.indexOf('#GR');
  if (graph < 0 || !lines.includes('#DATA')) refuseCutOff('its header ends before the #DATA line');
  const [xUnit, yUnit, , , , , count] = lines.slice(graph + 1);
  return { axes: [xUnit], values: notes.includes('PE FL') ? 'Emission' : yUnit, pointCount: countIn(count) };
}

function oceanOptics(notes: string): Statements {
  // Later programs announce their number of points instead, and may write no closing line.
  if (/^"?OOIBase32/m.test(notes) && !/Number of Pixels|>>>>>\s*End/i.test(notes))
    refuseCutOff('the line ">>>>>End …" that closes the data is missing');
  const unit = /^XAxis mode\W+(?!Wavelength)/im.test(notes) ? undefined : 'Wavelength (nm)';
  return {
    curveAxis: unit,
    pointCount: countIn(setting(notes, 'Number of Pixels in (?:File|(?:Processed )?Spectrum)')),
    isResultLast: true,
  };
}

function edinburgh(notes: string): Statements {
  const type = setting(notes, 'Type') ?? '';
  const [isExcitation, isEmission] = [/excitation/i.test(type), /emission/i.test(type)];
  const scanned = setting(notes, 'XAxis') ?? 'Wavelength';
  const isTime = /time/i.test(scanned);
  const role = isExcitation ? 'Excitation' : 'Emission';
  return {
    namesFrom: /^Labels$/i,
    axisFrom: /^Fixed\/Offset$/i,
    axes: isTime
      ? [scanned, 'Emission (nm)']
      : [`${role} (nm)`, `${isExcitation ? 'Emission' : 'Excitation'} (nm)`],
    values: isEmission || isTime ? 'Emission (counts)' : setting(notes, 'YAxis'),
  };
}

const VENDORS: readonly Vendor[] = [
  { format: 'PerkinElmer ASCII', signature: /^"?PE (UV|FL|IR)\b/m, statements: perkinElmer },
  { format: 'Jasco text', signature: /^"?ORIGIN\W+JASCO|^"?XYDATA\W*$/im },
  {
    format: 'Ocean Optics text',
    signature: />>>>>\s*Begin|^"?(SpectraSuite|OOIBase32)/im,
    statements: oceanOptics,
  },
  {
    format: 'Avantes text',
    signature: /^"?Data measured with spectrometer/im,
    statements: () => ({ isResultLast: true }),
  },
  { format: 'Edinburgh Instruments text', signature: /^"?Fixed\/Offset\W/im, statements: edinburgh },
  {
    format: 'Light Conversion matrix',
    signature: /^"?XAxisTitle/im,
    statements: (notes) => ({ axes: [setting(notes, 'YAxisTitle'), setting(notes, 'XAxisTitle')] }),
  },
  {
    format: 'Surface Xplorer CSV',
    signature: /^"?(Z axis title:|file info)/im,
    statements: () => ({ axes: ['Wavelength (nm)', 'Delay'] }),
  },
  { format: 'Cary CSV', signature: /^"?(Scan Software Version|Collection Time:|Instrument\W+Cary)/im },
  { format: 'PhotochemCAD text', signature: /PhotochemCAD/, statements: () => ({ name: 'spectrum' }) },
  { format: 'Shimadzu text', signature: /^"?Wavelength nm\./m },
];

/** Keys that several makers share, or that anybody might write. */
function commonStatements(notes: string): Statements {
  return {
    axes: [setting(notes, 'XUNITS|X[ _-]?(?:units?|label)')],
    values: setting(notes, 'YUNITS|Y[ _-]?(?:units?|label)|Z axis title'),
    laterValues: [setting(notes, 'Y2UNITS'), setting(notes, 'Y3UNITS')],
    timeUnit: knownUnit(
      setting(notes, '(?:Time|Delay)[ _]units?') ??
        /(?<!trigger )\bdelays? (?:in |[([])([fpnuµm]s)\b/i.exec(notes)?.[1] ??
        '',
    ),
    pointCount: countIn(setting(notes, 'NPOINTS|Number of (?:data ?)?points')),
    isChirpCorrected: /(?<!(not|no|un)\W?)chirp[ -]corrected(?!\W+(no|false))/i.test(notes),
  };
}

export function recogniseVendor(notes: string): { format?: string; statements: Statements } {
  const vendor = VENDORS.find(({ signature }) => signature.test(notes));
  return {
    format: vendor?.format,
    statements: { ...commonStatements(notes), ...vendor?.statements?.(notes) },
  };
}

/** Fills in what the table's own headings leave open, and checks the declared number of points. */
export function withStatements(draft: Draft, column: number, statements: Statements): Draft {
  const { pointCount, timeUnit, isChirpCorrected } = statements;
  const count = draft.axes[0]?.values.length;
  if (pointCount !== undefined && draft.axes.length === 1 && count < pointCount)
    refuseCutOff(`its header announces ${pointCount} points, but ${count} follow`);
  const axes = draft.axes.map((axis, position) => {
    const stated =
      (draft.axes.length === 1 ? statements.curveAxis : undefined) ?? statements.axes?.[position];
    const heading = parseHeading(axis.heading).unit ? axis.heading : (stated ?? axis.heading);
    const isTime = heading ? /delay|time/i.test(heading) : axis.values.some((value) => value <= 0);
    return {
      ...axis,
      heading,
      unit: axis.unit ?? (isTime && !parseHeading(heading).unit ? timeUnit : undefined),
    };
  });
  return {
    ...draft,
    name: statements.name ?? draft.name,
    axes,
    heading: draft.heading ?? statements.laterValues?.[column - 1] ?? statements.values,
    isChirpCorrected,
  };
}
