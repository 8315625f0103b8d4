// The bare version, for a frame in course notes. It shows its link's program, and never the reader's drafts.

import { EXAMPLES } from "./examples";
import { example } from "./library";
import { readLink } from "./link";
import { dismissNotice, messageOf, notify, onClick, part } from "./page";
import { Store } from "./storage";
import type { Workspace } from "./workspace";

export class Embed {
  // By link, as one page may hold several frames.
  private readonly edits = new Store("sessionStorage", "lanthorn/embed/");

  constructor(private readonly workspace: Workspace) {
    workspace.onEdit = () => {
      this.edits.set(location.hash, workspace.text);
      part("reset").hidden = false;
    };
    onClick("reset", async () => {
      this.edits.remove(location.hash);
      await this.followLink();
      workspace.focus();
    });
    // The address takes a moment to make, so it is made as the user comes to the link.
    const whole = part("whole", HTMLAnchorElement);
    const update = () =>
      workspace.address().then(
        (address) => (whole.href = address),
        () => undefined,
      );
    for (const event of ["pointerenter", "focus"]) whole.addEventListener(event, () => void update());
  }

  start(): Promise<void> {
    return this.followLink();
  }

  async followLink(): Promise<void> {
    dismissNotice();
    const link = await readLink(location.hash).catch((error: unknown) => {
      notify("problem", messageOf(error));
      return { text: "", choices: [{}] };
    });
    const edited = this.edits.get(location.hash);
    this.workspace.open(edited ?? (link ?? example(EXAMPLES[0].name)).text, link?.choices ?? [{}]);
    part("reset").hidden = edited === undefined;
    part("whole", HTMLAnchorElement).href = location.pathname + location.hash;
  }
}
