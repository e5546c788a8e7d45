/** HDF5, and with it MATLAB 7.3, NeXus, netCDF-4 and WrightTools. The library sees only a copy of the file in memory. */
import { Dataset, File, Group, ready } from 'h5wasm';
import { InputError } from '../../../data/input-error.ts';
import { productOf } from '../../../data/series.ts';
import { startsWith } from '../binary/cursor.ts';
import { checkValueCount, type Contents, MAX_DATASETS, quoted, refuse, refuseCutOff } from '../contents.ts';
import type { ReadOptions } from '../options.ts';
import { arrangeArrays } from './arrange.ts';
import { type NamedArray, toRowMajor } from './named-array.ts';

const TYPE_CLASSES = { integer: 0, float: 1, compound: 6 };
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in; other filters are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
const PATH = '/measurement.h5';

function textsOf(holder: Dataset | Group, ...names: string[]): string[] {
  const { attrs } = holder;
  const value = names.flatMap((name) => (Object.hasOwn(attrs, name) ? [attrs[name].json_value] : []))[0];
  return [value].flat().filter((entry) => typeof entry === 'string');
}

/** Groups may link to each other in circles, so the walk is bounded. */
function datasetsOf(file: File): { dataset: Dataset; group: Group }[] {
  const found = [];
  const groups: Group[] = [file];
  for (const group of groups) {
    for (const key of group.keys()) {
      // MATLAB keeps the contents of cells and objects under names such as #refs#.
      const member =
        key.startsWith('#') || group.get_type(`${group.path}/${key}`) > 1 ? null : group.get(key);
      if (member instanceof Group) groups.push(member);
      if (member instanceof Dataset) found.push({ dataset: member, group });
      if (groups.length + found.length > 5 * MAX_DATASETS || group.path.length > 1000)
        refuse('The file has too many groups and arrays, or they link in a circle. Export a part of it.');
    }
  }
  return found;
}

function isNumeric({ type }: { type: number }): boolean {
  return type === TYPE_CLASSES.integer || type === TYPE_CLASSES.float;
}

function toDoubles(value: unknown): Float64Array {
  const list = (typeof value === 'object' ? value : [value]) as ArrayLike<number | bigint>;
  const values = new Float64Array(list.length);
  for (let index = 0; index < list.length; index++) {
    const number = Number(list[index]);
    values[index] = Number.isFinite(number) ? number : NaN;
  }
  return values;
}

/** The axes that the file names: by dimension scales, or by a group's "axes", as in NeXus and WrightTools. */
function axisNamesOf(dataset: Dataset, group: Group, rank: number): (string | undefined)[] {
  const listed = textsOf(group, 'axes').map((entry) => entry.split(/__|[\s=]/, 1)[0]);
  return Array.from({ length: rank }, (_, dimension) => {
    const scale = Object.hasOwn(dataset.attrs, 'DIMENSION_LIST')
      ? dataset.get_attached_scales(dimension)[0]
      : undefined;
    const path = scale ?? (listed.length === rank ? `${group.path}/${listed[dimension]}` : undefined);
    return path?.replace(/^\/+/, '');
  });
}

/** WrightTools writes the axis "w1=wm" as w1__e__wm: the monochromator follows w1, which is thus the detected colour. */
function isTrackedByMonochromator({ path }: Dataset, group: Group): boolean {
  return textsOf(group, 'axes').some((axis) =>
    axis.startsWith(`${path.slice(path.lastIndexOf('/') + 1)}__e__wm`),
  );
}

function arraysOf(dataset: Dataset, group: Group, isMatlab: boolean): NamedArray[] {
  const { metadata, shape } = dataset;
  const members = metadata.type === TYPE_CLASSES.compound ? metadata.compound_type!.members : [];
  const isText = textsOf(dataset, 'MATLAB_class')[0] === 'char';
  if (!shape || isText || !(isNumeric(metadata) || members.some(isNumeric))) return [];
  const path = dataset.path.replace(/^\/+/, '');
  const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugIn)
    refuse(`${quoted(path)} is compressed with ${plugIn.name}. Save it with gzip or without compression.`);

  // MATLAB's column-major arrays appear with their dimensions reversed.
  const ownShape = isMatlab ? shape.toReversed() : shape;
  const ordered = (value: unknown) => (isMatlab ? toRowMajor(toDoubles(value), ownShape) : toDoubles(value));
  const described = {
    name: isMatlab ? path.replaceAll('/', '.') : path,
    shape: ownShape,
    unit: textsOf(dataset, 'units', 'unit', 'Units', 'Unit')[0],
    label:
      textsOf(dataset, 'long_name')[0] ??
      (isTrackedByMonochromator(dataset, group) ? 'detection' : undefined),
    axisNames: axisNamesOf(dataset, group, shape.length),
  };
  if (members.length === 0) return [{ ...described, re: ordered(dataset.value) }];
  const records = (shape.length > 0 ? dataset.value : [dataset.value]) as unknown[][];
  const field = (index: number) => ordered(records.map((record) => record[index]));
  const isComplex =
    members.length === 2 && /^r(e|eal)?$/i.test(members[0].name) && /^i/i.test(members[1].name);
  if (isComplex) return [{ ...described, re: field(0), im: field(1) }];
  return members.flatMap((member, index) =>
    isNumeric(member)
      ? [{ name: `${described.name}/${member.name}`, shape: ownShape, re: field(index) }]
      : [],
  );
}

function readArrays(file: File, isMatlab: boolean): NamedArray[] {
  const datasets = datasetsOf(file);
  const sizeOf = ({ shape, metadata }: Dataset) => productOf(shape ?? [0]) * Math.ceil(metadata.size / 8);
  checkValueCount(datasets.reduce((total, { dataset }) => total + sizeOf(dataset), 0));
  // WrightTools marks the settings that were recorded beside its channels; only its axes are of use.
  const isSetting = ({ dataset, group }: (typeof datasets)[number]) =>
    textsOf(dataset, 'class')[0] === 'Variable' &&
    !textsOf(group, 'axes').some((axis) => dataset.path.endsWith(`/${axis.split(/__|[\s=]/, 1)[0]}`));
  return datasets
    .filter((entry) => !isSetting(entry))
    .flatMap(({ dataset, group }) => arraysOf(dataset, group, isMatlab));
}

export async function readHdf5(bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const library = await ready;
  const isMatlab = startsWith(bytes, 'MATLAB');
  library.activate_throwing_error_handler();
  library.FS.writeFile(PATH, bytes);
  let arrays: NamedArray[];
  try {
    const file = new File(PATH, 'r');
    try {
      arrays = readArrays(file, isMatlab);
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuseCutOff('the HDF5 library cannot read it');
  } finally {
    library.FS.unlink(PATH);
  }
  return arrangeArrays(arrays, isMatlab ? 'MATLAB 7.3' : 'HDF5', options);
}
