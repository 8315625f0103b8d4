// The list of drafts, where they are renamed, deleted, restored and downloaded.

import { element } from "../../preview/dom";
import type { Draft, Drafts } from "./drafts";
import { saveAll } from "./files";
import { button, onClick, part } from "./page";

export interface DraftsListener {
  open(key: string): void;
  /** A draft was renamed, deleted or restored. */
  changed(key: string): void;
}

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export class DraftsDialog {
  private readonly dialog = part("drafts", HTMLDialogElement);

  constructor(
    private readonly drafts: Drafts,
    private readonly listener: DraftsListener,
  ) {
    onClick("show-drafts", () => {
      this.fill();
      this.dialog.showModal();
    });
    onClick("save-all", () => saveAll(drafts.kept.all()));
    onClick("erase", () => {
      const doomed = drafts.deleted.all();
      if (!confirm("Erase the deleted drafts for good?")) return;
      for (const { key } of doomed) drafts.deleted.take(key);
      this.refill();
    });
    addEventListener("storage", () => {
      if (this.dialog.open && !(document.activeElement instanceof HTMLInputElement)) this.fill();
    });
  }

  private fill(): void {
    const [kept, deleted] = [this.drafts.kept.all(), this.drafts.deleted.all()];
    part("kept-drafts").replaceChildren(...kept.map((draft) => this.keptRow(draft)));
    part("deleted-drafts").replaceChildren(...deleted.map((draft) => this.deletedRow(draft)));
    part("no-drafts").hidden = kept.length > 0;
    part("save-all").hidden = kept.length === 0;
    part("deleted").hidden = deleted.length === 0;
  }

  /** The button that was pressed is gone, and the focus must stay in the dialog. */
  private refill(): void {
    this.fill();
    this.dialog.querySelector("button")?.focus({ preventScroll: true });
  }

  private keptRow(draft: Draft): HTMLElement {
    const { key } = draft;
    const name = element("input", "name", { value: draft.name, "aria-label": "Name", maxlength: "100" });
    name.addEventListener("change", () => {
      this.drafts.rename(key, name.value.trim());
      name.value = this.drafts.kept.find(key)?.name ?? "";
      this.listener.changed(key);
    });
    const show = button("Show", () => {
      this.dialog.close();
      this.listener.open(key);
    });
    const remove = this.moveButton("Delete", key, () => this.drafts.delete(key));
    return element("li", "", {}, name, dateOf(draft), show, remove);
  }

  private deletedRow(draft: Draft): HTMLElement {
    const restore = this.moveButton("Restore", draft.key, () => this.drafts.restore(draft.key));
    return element("li", "", {}, element("span", "name", {}, draft.name), dateOf(draft), restore);
  }

  private moveButton(label: string, key: string, move: () => unknown): HTMLElement {
    return button(label, ({ detail: clicks }) => {
      // The second click of a double one lands on the row that has taken this one's place.
      if (clicks > 1) return;
      move();
      this.listener.changed(key);
      this.refill();
    });
  }
}

function dateOf({ key, edited }: Draft): HTMLElement {
  const time = new Date(edited ?? parseInt(key));
  const text = isNaN(time.getTime()) ? "" : `${edited ? "Edited" : "Made"} ${DATE.format(time)}`;
  return element("span", "date", {}, text);
}
