import { createStore } from 'zustand/vanilla';
import type { Result } from '../../src-core/data/result.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { CommandName } from '../../src-main/api/commands.ts';
import type { ServiceEvent, Transport } from '../../src-main/api/contract.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import { isSameItem, type Item } from '../../src-main/api/items.ts';
import { type Client, clientOf } from '../connection/client.ts';
import { coalesce } from './coalesce.ts';
import { Follower } from './follower.ts';
import { Gestures } from './gestures.ts';
import { Saver } from './saver.ts';
import { findSummary, type OpenItem, parseDraft, runsOf, type Shown, type WorkbenchState } from './state.ts';

/** The window's state and everything that a user can do to it. No action rejects: a failure becomes the notice. */
export class Workbench {
  readonly store = createStore<WorkbenchState>(() => ({ jobs: [], fitJobs: [] }));
  readonly gestures = new Gestures();
  /** Calls the service about the project on screen. Unlike the actions, this rejects when it fails. */
  readonly call: Client;
  /** Set by whoever carries out the commands of the desktop app's menus. */
  onCommand?: (name: CommandName) => void;
  readonly #callAnyProject: Client;
  readonly #saver: Saver;
  #lastChange = Promise.resolve();
  #follower?: Follower;
  /** Counts requests to open something, so that a slow one cannot overtake a later one. */
  #navigation = 0;

  /** Brings the overview up to date. */
  readonly refresh = coalesce(async () => {
    const overview = await this.#callAnyProject('project.overview', null);
    const before = this.store.getState().overview;
    const isAnother = before !== undefined && before.opening !== overview.opening;
    this.#saver.keepOnly(isAnother ? [] : overview.studies);
    if (isAnother) this.showGallery();
    this.store.setState(
      isAnother ? { overview, notice: undefined, news: undefined, hasUnsaved: false } : { overview },
    );
    const { selected } = this.store.getState();
    if (findSummary(overview, selected)) void this.#follower?.update();
    else this.#show(undefined);
    if (isAnother && overview.studies.length > 0) void this.openStudy(overview.studies[0].id);
    this.store.setState({ jobs: await this.#callAnyProject('jobs.list', null) });
    this.store.setState({ fitJobs: await this.#callAnyProject('fit.jobs', null) });
  });

  /** Takes over the open study's text from the project, after Undo or another window has changed it. */
  readonly #reread = coalesce(async () => {
    const before = this.store.getState().open;
    if (!before || before.runId || !this.#saver.isEmpty) return;
    const { source } = await this.call('study.read', { id: before.studyId });
    const { open } = this.store.getState();
    if (open?.studyId !== before.studyId || open.runId || open.source !== before.source) return;
    this.store.setState({ open: { ...open, source } });
    void this.#follower?.update();
  });

  constructor(transport: Transport) {
    this.#callAnyProject = clientOf(transport);
    this.call = clientOf(transport, () => this.store.getState().overview?.opening);
    this.#saver = new Saver(this.call);
    transport.subscribe((event) => void this.attempt(() => this.#receive(event)));
    void this.attempt(this.refresh);
  }

  get isSaved(): boolean {
    return this.#saver.isEmpty;
  }

  showGallery(): void {
    this.#navigation++;
    this.#show(undefined);
  }

  async openItem(item: Item): Promise<void> {
    if (item.kind === 'study') return this.openStudy(item.id);
    if (item.kind === 'run') return this.openRun(item.id);
    this.showGallery();
    this.store.setState({ selected: item });
  }

  openStudy(id: number, shown?: Shown): Promise<void> {
    return this.#navigate(async () => {
      const { source } = await this.call('study.read', { id });
      return { studyId: id, source: this.#saver.waitingSource(id) ?? source, shown };
    });
  }

  openRun(id: number): Promise<void> {
    return this.#navigate(async () => {
      const { studyId, source } = await this.call('run.read', { id });
      return { studyId, runId: id, source };
    });
  }

  /** Adds a study to the project and opens it; with `run`, also starts computing it. */
  addStudy(source: string, fallbackName: string, { run = false } = {}): Promise<void> {
    return this.#navigate(async () => {
      const study = await this.call('study.create', { source, fallbackName });
      if (run) await this.attempt(() => this.call('run.start', { studyId: study.id }));
      await this.refresh();
      return { studyId: study.id, source: study.source };
    });
  }

  /** Replaces the open study's text. Resolves when it is saved and the result has caught up. */
  editSource(source: string): Promise<void> {
    const { open } = this.store.getState();
    if (!open || open.runId) return Promise.resolve();
    this.#follower?.anticipate(source);
    this.#saver.add({ id: open.studyId, source, gesture: this.gestures.current() });
    this.store.setState({ open: { ...open, source }, news: undefined });
    return this.attempt(() => Promise.all([this.save(), this.#follower?.update()]));
  }

  /** How forms edit the open study. */
  editStudy(change: (study: Study) => Study): Promise<void> {
    const study = parseDraft(this.store.getState().open?.source ?? '');
    return this.attempt(
      async () => study && this.editSource(formatStudyText(change(study as unknown as Study))),
    );
  }

  /** Computes a cheap study without keeping it. Unlike the actions, this rejects when it fails. */
  preview(study: Study): Promise<Result> {
    return this.call('study.preview', { source: JSON.stringify(study) });
  }

  /** Rejects if the study is refused. */
  async secondsFor(study: Study): Promise<number> {
    return (await this.call('study.estimate', { source: JSON.stringify(study) })).seconds;
  }

  startRun(studyId: number): Promise<void> {
    return this.attempt(async () => {
      await this.save();
      await this.call('run.start', { studyId });
    });
  }

  cancelRun(id: number): Promise<void> {
    return this.attempt(() => this.call('run.cancel', { id }));
  }

  /** Resolves when every edit is on disk, and rejects if one cannot be saved. */
  async save(): Promise<void> {
    try {
      await this.#saver.flush();
      if (this.store.getState().hasUnsaved) this.store.setState({ hasUnsaved: false, notice: undefined });
    } catch (error) {
      this.store.setState({ hasUnsaved: !this.isSaved });
      throw error;
    }
  }

  /** Goes back to what is on disk, after edits could not be saved. */
  discardUnsaved(): Promise<void> {
    this.#saver.keepOnly([]);
    return this.change(() => Promise.resolve());
  }

  /** Changes the project after all that was asked before, and calls `then` once the window has caught up. */
  change<Reply>(request: () => Promise<Reply>, then?: (reply: Reply) => unknown): Promise<void> {
    const perform = async () => {
      await this.save();
      this.dismissNews();
      const reply = await request();
      await this.refresh();
      await this.#reread();
      return reply;
    };
    const changed = this.#lastChange.then(perform);
    this.#lastChange = changed.then(() => undefined).catch(() => undefined);
    return this.attempt(async () => {
      const reply = await changed;
      await then?.(reply);
    });
  }

  tell(text: string, { offersUndo = false } = {}): void {
    this.store.setState({ news: { text, offersUndo } });
  }

  dismissNews(): void {
    this.store.setState({ news: undefined });
  }

  notify(error: unknown): void {
    const { code, message } = toFailure(error);
    if (code !== 'switched') this.store.setState({ notice: message });
  }

  dismissNotice(): void {
    this.store.setState({ notice: undefined });
  }

  /** Does something, and makes its failure the notice. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    await action().catch((error: unknown) => this.notify(error));
  }

  async #receive(event: ServiceEvent): Promise<void> {
    if (event.kind === 'jobs') this.store.setState({ jobs: event.jobs });
    if (event.kind === 'fits') this.store.setState({ fitJobs: event.jobs });
    if (event.kind === 'notice') this.store.setState({ notice: event.message });
    if (event.kind === 'command') this.onCommand?.(event.name);
    if (event.kind === 'project') await this.refresh();
    if (event.kind !== 'edited' || this.gestures.isOwn(event.gesture)) return;
    await this.refresh();
    if (isSameItem(event.item, this.store.getState().selected)) await this.#reread();
  }

  #navigate(load: () => Promise<OpenItem>): Promise<void> {
    const navigation = ++this.#navigation;
    return this.attempt(async () => {
      const item = await load();
      if (navigation !== this.#navigation) return;
      this.#show(item);
      await this.#follower?.update();
    });
  }

  #show(item: OpenItem | undefined): void {
    const { getState, setState } = this.store;
    const read = () => (this.#follower === follower ? getState().open : undefined);
    const follower: Follower = new Follower(this.call, {
      read,
      write(change) {
        const open = read();
        if (open) setState({ open: { ...open, ...change } });
      },
      runs: () => (item && read() ? runsOf(item, getState().overview) : []),
      sight: () => getState().sight,
      notify: (error) => this.notify(error),
    });
    this.#follower = follower;
    const kind = item?.runId ? 'run' : 'study';
    setState({ open: item, selected: item && { kind, id: item.runId ?? item.studyId } });
  }
}
