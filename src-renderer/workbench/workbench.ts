import { createStore } from 'zustand/vanilla';
import type { Result } from '../../src-core/data/result.ts';
import { decodeStudyFile, formatStudyText } from '../../src-core/formats/study-text.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Transport } from '../../src-main/api/contract.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import { type Client, clientOf } from '../connection/client.ts';
import { coalesce } from './coalesce.ts';
import { Follower } from './follower.ts';
import { type OpenItem, parseDraft, runsOf, type WorkbenchState } from './state.ts';

/** The window's state and everything that a user can do to it. No action rejects: a failure becomes the notice. */
export class Workbench {
  readonly store = createStore<WorkbenchState>(() => ({ jobs: [] }));
  readonly #call: Client;
  /** Edits on their way to the project, by study. One that cannot be saved stays here and is tried again. */
  readonly #unsaved = new Map<number, string>();
  #follower?: Follower;
  /** Counts requests to open something, so that a slow one cannot overtake a later one. */
  #navigation = 0;

  readonly #save = coalesce(async () => {
    for (const [id, source] of this.#unsaved) {
      await this.#call('study.save', { id, source });
      if (this.#unsaved.get(id) === source) this.#unsaved.delete(id);
    }
  });

  readonly #refresh = coalesce(async () => {
    const overview = await this.#call('project.overview', null);
    this.store.setState({ overview });
    const studyIds = new Set(overview.studies.map(({ id }) => id));
    for (const id of this.#unsaved.keys()) if (!studyIds.has(id)) this.#unsaved.delete(id);
    const { open } = this.store.getState();
    const exists = open && (open.runId ? runsOf(open, overview).length > 0 : studyIds.has(open.studyId));
    if (exists) void this.#follower?.update();
    else this.#show(undefined);
    this.store.setState({ jobs: await this.#call('jobs.list', null) });
  });

  constructor(transport: Transport) {
    this.#call = clientOf(transport);
    transport.subscribe((event) => {
      if (event.kind === 'jobs') this.store.setState({ jobs: event.jobs });
      else void this.#attempt(this.#refresh);
    });
    void this.#attempt(this.#refresh);
  }

  showGallery(): void {
    this.#navigation++;
    this.#show(undefined);
  }

  openStudy(id: number): Promise<void> {
    return this.#navigate(async () => {
      const { source } = await this.#call('study.read', { id });
      return { studyId: id, source: this.#unsaved.get(id) ?? source };
    });
  }

  openRun(id: number): Promise<void> {
    return this.#navigate(async () => {
      const { studyId, source } = await this.#call('run.read', { id });
      return { studyId, runId: id, source };
    });
  }

  /** Adds a study to the project and opens it; with `run`, also starts computing it. */
  addStudy(source: string, fallbackName: string, { run = false } = {}): Promise<void> {
    return this.#navigate(async () => {
      const study = await this.#call('study.create', { source, fallbackName });
      if (run) await this.#attempt(() => this.#call('run.start', { studyId: study.id }));
      await this.#refresh();
      return { studyId: study.id, source: study.source };
    });
  }

  /** A file with faults is taken too, so that they can be seen and mended in the editor. */
  async importStudy(file: File): Promise<void> {
    try {
      const source = decodeStudyFile(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, '\n');
      await this.addStudy(source, file.name.replace(/\.json$/i, ''));
    } catch (error) {
      this.store.setState({ notice: `${file.name}: ${toFailure(error).message}` });
    }
  }

  /** Replaces the open study's text. Resolves when it is saved and the result has caught up. */
  editSource(source: string): Promise<void> {
    const { open } = this.store.getState();
    if (!open || open.runId) return Promise.resolve();
    this.#follower?.anticipate(source);
    this.#unsaved.set(open.studyId, source);
    this.store.setState({ open: { ...open, source } });
    return this.#attempt(() => Promise.all([this.#save(), this.#follower?.update()]));
  }

  /** How forms edit the open study. */
  editStudy(change: (study: Study) => Study): Promise<void> {
    const study = parseDraft(this.store.getState().open?.source ?? '');
    return this.#attempt(
      async () => study && this.editSource(formatStudyText(change(study as unknown as Study))),
    );
  }

  /** Computes a cheap study without keeping it. Unlike the actions, this rejects when it fails. */
  preview(study: Study): Promise<Result> {
    return this.#call('study.preview', { source: JSON.stringify(study) });
  }

  startRun(studyId: number): Promise<void> {
    return this.#attempt(async () => {
      await this.#save();
      await this.#call('run.start', { studyId });
    });
  }

  cancelRun(id: number): Promise<void> {
    return this.#attempt(() => this.#call('run.cancel', { id }));
  }

  renameStudy(id: number, name: string): Promise<void> {
    return this.#attempt(async () => {
      await this.#save();
      const { source } = await this.#call('study.rename', { id, name });
      const { open } = this.store.getState();
      if (open?.studyId === id && !open.runId) this.store.setState({ open: { ...open, source } });
    });
  }

  deleteStudy(id: number): Promise<void> {
    this.#unsaved.delete(id);
    return this.#attempt(() => this.#call('study.delete', { id }));
  }

  renameRun(id: number, name: string): Promise<void> {
    return this.#attempt(() => this.#call('run.rename', { id, name }));
  }

  deleteRun(id: number): Promise<void> {
    return this.#attempt(() => this.#call('run.delete', { id }));
  }

  notify(error: unknown): void {
    this.store.setState({ notice: toFailure(error).message });
  }

  dismissNotice(): void {
    this.store.setState({ notice: undefined });
  }

  async #attempt(action: () => Promise<unknown>): Promise<void> {
    await action().catch((error: unknown) => this.notify(error));
  }

  #navigate(load: () => Promise<OpenItem>): Promise<void> {
    const navigation = ++this.#navigation;
    return this.#attempt(async () => {
      const item = await load();
      if (navigation !== this.#navigation) return;
      this.#show(item);
      await this.#follower?.update();
    });
  }

  #show(item: OpenItem | undefined): void {
    const { getState, setState } = this.store;
    const read = () => (this.#follower === follower ? getState().open : undefined);
    const follower: Follower = new Follower(this.#call, {
      read,
      write(change) {
        const open = read();
        if (open) setState({ open: { ...open, ...change } });
      },
      runs: () => (item && read() ? runsOf(item, getState().overview) : []),
      datasetInSight: () => getState().datasetInSight,
      notify: (error) => this.notify(error),
    });
    this.#follower = follower;
    setState({ open: item });
  }
}
