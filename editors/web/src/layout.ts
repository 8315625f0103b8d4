// Which panes are on show, and how wide the source is. styles/program.css places them.

import { onClick, part } from "./page";
import { preferences } from "./storage";

// Here the source and the steppers take turns.
const ONE_COLUMN = matchMedia("(max-width: 599px)");
// Here the source makes way for a second stepper, until it is asked back.
const TWO_COLUMNS = matchMedia("(max-width: 1099px)");
const [LEAST_PERCENT, MOST_PERCENT, PERCENT_A_KEY] = [15, 80, 5];
const WIDTH = "source-width";

export class Layout {
  private readonly panes = part("panes");
  private readonly divider = part("divider");
  private showsSource = true;
  private isComparing = false;

  constructor(compare: (isWanted: boolean) => void) {
    onClick("show-source", () => this.showSource(ONE_COLUMN.matches || !this.showsSource));
    onClick("show-stepper", () => {
      compare(false);
      this.showSource(false);
    });
    onClick("compare", () => {
      compare(ONE_COLUMN.matches || !this.isComparing);
      this.revealViews();
    });
    ONE_COLUMN.addEventListener("change", () => this.arrange());
    this.letDividerMove();
    this.resize(Number(preferences.get(WIDTH)) || undefined);
  }

  showSource(isWanted: boolean): void {
    this.showsSource = isWanted;
    this.arrange();
  }

  revealViews(): void {
    if (ONE_COLUMN.matches) this.showSource(false);
  }

  setComparing(isComparing: boolean): void {
    if (isComparing !== this.isComparing && TWO_COLUMNS.matches && !ONE_COLUMN.matches)
      this.showsSource = !isComparing;
    this.isComparing = isComparing;
    this.arrange();
  }

  private arrange(): void {
    const { showsSource, isComparing } = this;
    const showsViews = !(ONE_COLUMN.matches && showsSource);
    document.body.classList.toggle("comparing", isComparing);
    document.body.classList.toggle("without-source", !showsSource);
    part("second-view").hidden = !isComparing;
    part("show-source").setAttribute("aria-pressed", String(showsSource));
    part("show-stepper").setAttribute("aria-pressed", String(showsViews && !isComparing));
    part("compare").setAttribute("aria-pressed", String(showsViews && isComparing));
  }

  private letDividerMove(): void {
    const { divider } = this;
    const percentAt = (x: number) => (100 * x) / this.panes.clientWidth;
    divider.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      divider.setPointerCapture(event.pointerId);
    });
    divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
      if (divider.hasPointerCapture(pointerId)) this.resize(percentAt(clientX));
    });
    divider.addEventListener("dblclick", () => this.resize(undefined));
    divider.addEventListener("keydown", ({ key }) => {
      const change = { ArrowLeft: -PERCENT_A_KEY, ArrowRight: PERCENT_A_KEY }[key];
      if (change) this.resize(percentAt(part("source").offsetWidth) + change);
    });
  }

  /** Without a width, all panes are equally wide. */
  private resize(wanted: number | undefined): void {
    const percent = wanted === undefined ? 0 : Math.min(Math.max(wanted, LEAST_PERCENT), MOST_PERCENT);
    this.panes.style.setProperty("--source-width", percent ? `${percent}%` : "");
    this.divider.setAttribute("aria-valuenow", String(Math.round(percent) || 50));
    if (percent) preferences.set(WIDTH, String(percent));
    else preferences.remove(WIDTH);
  }
}
