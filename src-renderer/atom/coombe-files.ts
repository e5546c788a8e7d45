/** CoOMBE jobs among files that the user has chosen or dropped together. */
import { holdsGroup } from '../../src-core/formats/coombe/namelist.ts';
import { studyFromCoombe } from '../../src-core/formats/coombe/study.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import type { Workbench } from '../workbench/workbench.ts';

const LARGEST_NAMELIST_BYTES = 2 ** 23;
const LARGEST_TABLE_BYTES = 2 ** 26;
const GROUPS = ['keyparams', 'controlparams', 'defaultdata'];

/** A chosen file comes without its folder. */
const bareName = (path: string) => path.split(/[\\/]/).at(-1);

async function textsOf(files: readonly File[], mostBytes: number): Promise<Map<File, string>> {
  const small = files.filter(({ size }) => size <= mostBytes);
  return new Map(
    await Promise.all(small.map(async (file) => [file, await file.text().catch(() => '')] as const)),
  );
}

/** Adds a study for each keyparams file. Gives the files that belong to no job, and what went wrong. */
export async function takeCoombeJobs(
  files: readonly File[],
  workbench: Workbench,
): Promise<{ rest: File[]; problems: string[] }> {
  const namelists = [...(await textsOf(files, LARGEST_NAMELIST_BYTES))].filter(([, text]) =>
    GROUPS.some((group) => holdsGroup(text, group)),
  );
  if (namelists.length === 0) return { rest: [...files], problems: [] };
  const keys = namelists.filter(([, text]) => holdsGroup(text, 'keyparams'));
  const texts = await textsOf(files, LARGEST_TABLE_BYTES);
  const used = new Set(namelists.map(([file]) => file));
  const read = (path: string) => {
    const file = files.find(({ name }) => name === bareName(path));
    if (file) used.add(file);
    return file && texts.get(file);
  };
  const problems =
    keys.length > 0 ? [] : ['A CoOMBE job needs its keyparams file. Choose all its files together.'];
  for (const [{ name }] of keys) {
    try {
      const { study, warnings } = studyFromCoombe(name, read);
      await workbench.addStudy(formatStudyText(study), name);
      problems.push(...warnings);
    } catch (error) {
      problems.push(toFailure(error).message);
    }
  }
  return { rest: files.filter((file) => !used.has(file)), problems };
}
