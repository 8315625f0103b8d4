// Says that an element's answer is late, once it is: most come so soon that a sign of waiting would only flicker.

export const PATIENCE_MS = 150;

export class Patience {
  private wait: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly target: HTMLElement) {}

  /** Sets `aria-busy` at once, and the class `working` if it stays set. */
  set(isBusy: boolean): void {
    this.target.setAttribute("aria-busy", String(isBusy));
    if (isBusy) {
      this.wait ??= setTimeout(() => this.target.classList.add("working"), PATIENCE_MS);
      return;
    }
    clearTimeout(this.wait);
    this.wait = undefined;
    this.target.classList.remove("working");
  }
}
