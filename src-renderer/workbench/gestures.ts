/** Keys that follow each other more slowly than this are undone separately. */
const PAUSE_MILLISECONDS = 1000;
/** Typing a word, rubbing out, and nudging with the arrows. */
const CONTINUING_KEY = /^(\S|Backspace|Arrow\w+|Page\w+)$/u;
const MODIFIER_KEY = /^(Shift|Control|Alt|AltGraph|Meta)$/;

function isTextField(target: EventTarget | null): boolean {
  if (target instanceof HTMLTextAreaElement) return true;
  return target instanceof HTMLInputElement && ['text', 'number', 'search'].includes(target.type);
}

/**
 * Tells which edits belong together for Undo: those of one drag, or of one burst of keys. It watches the whole
 * window, so that no editor has to say where its drags begin and end.
 */
export class Gestures {
  readonly #prefix = `${crypto.randomUUID()} `;
  #count = 0;
  #isPointerDown = false;
  #lastKeyTime = -Infinity;
  #hasDraft = false;

  /** Names the gesture that an edit made now belongs to. */
  current(): string {
    const continues = this.#isPointerDown || performance.now() - this.#lastKeyTime < PAUSE_MILLISECONDS;
    if (!continues) this.#count++;
    return this.#prefix + this.#count;
  }

  isOwn(gesture: string | undefined): boolean {
    return gesture?.startsWith(this.#prefix) ?? false;
  }

  /** Whether the focused field holds typing that has not been applied yet, which is what Undo then takes back. */
  get hasDraft(): boolean {
    return this.#hasDraft && isTextField(document.activeElement);
  }

  /** Returns the function that stops watching. */
  watch(): () => void {
    const watching = new AbortController();
    const early = { capture: true, signal: watching.signal };
    addEventListener('pointerdown', () => this.#begin(true), early);
    // An editor may still round off its drag in answer to the release.
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, () => this.#release(this.#count), early);
    addEventListener('keydown', (event) => this.#press(event), early);
    addEventListener('input', ({ target }) => (this.#hasDraft = isTextField(target)), early);
    // Late, so that what a field applies on being left is a step apart from the click that left it.
    const leave = ({ target }: FocusEvent) => isTextField(target) && this.#begin(this.#isPointerDown);
    addEventListener('focusout', leave, { signal: watching.signal });
    return () => watching.abort();
  }

  #begin(isPointerDown: boolean): void {
    this.#count++;
    this.#isPointerDown = isPointerDown;
    this.#lastKeyTime = -Infinity;
    if (!isPointerDown) this.#hasDraft = false;
  }

  #release(count: number): void {
    setTimeout(() => {
      if (count === this.#count) this.#isPointerDown = false;
    });
  }

  #press({ key, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
    if (MODIFIER_KEY.test(key)) return;
    if (key === 'Enter' || key === 'Escape') this.#hasDraft = false;
    const isQuick = performance.now() - this.#lastKeyTime < PAUSE_MILLISECONDS;
    const continues = CONTINUING_KEY.test(key) && !ctrlKey && !metaKey;
    if (!(isQuick && (continues || repeat))) this.#count++;
    this.#isPointerDown = false;
    this.#lastKeyTime = continues || key === ' ' ? performance.now() : -Infinity;
  }
}
