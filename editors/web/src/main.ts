import "../../preview/panel.css";
import "./styles/theme.css";
import "./styles/page.css";
import "./styles/dialogs.css";
import "./styles/program.css";
import "./styles/small.css";
import "./styles/calc.css";

import { Calc } from "./calc";
import { Connection } from "./connection";
import { Embed } from "./embed";
import { followTheme, Header } from "./header";
import { holdsTerm } from "./link";
import { dismissNotice, notify, report } from "./notices";
import { isEmbedded, makeButtonsFocusable, messageOf } from "./page";
import { Programs } from "./programs";
import { pythonStatus } from "./status";
import { Workspace } from "./workspace";

// First, as Python takes the longest.
const connection = new Connection(pythonStatus());

document.body.classList.add(isEmbedded ? "embedded" : "whole");
followTheme();
makeButtonsFocusable();
let calc: Calc | undefined;
const header = new Header((tab) => {
  dismissNotice();
  if (tab === "calc") calc ??= new Calc(connection);
});
const workspace = new Workspace(connection);
const programs = isEmbedded ? new Embed(workspace) : new Programs(workspace);
addEventListener("hashchange", () => {
  if (holdsTerm(location.hash)) return followTermLink();
  header.select("program");
  void programs.followLink();
});
if (holdsTerm(location.hash)) followTermLink();
programs
  .start()
  .then(() => workspace.loadEditor())
  .catch((error: unknown) => {
    notify("alarm", `The editor could not be loaded. Reload the page to try again. (${messageOf(error)})`);
  });

function followTermLink(): void {
  header.select("calc");
  calc?.followLink().catch(report);
}
