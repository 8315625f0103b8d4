// Makes the menu of fixes and refactorings open however long the server takes to fill it.

import type { editor } from "./monaco";

const ASKED_BY_THE_USER = 1;

/** A request for actions, as Monaco's model of them holds it. No request has no trigger. */
interface Request {
  trigger?: { type: number };
  actions?: Promise<unknown>;
}

interface Controller extends editor.IEditorContribution {
  _model: { setState(request: Request, isSilent?: boolean): void };
}

/**
 * Soon after the cursor moves, Monaco asks again for its light bulb, and so cancels a request that the user
 * has made since. It has no option for this, so the light bulb's request is dropped here.
 */
export function protectActionMenu(source: editor.IStandaloneCodeEditor): void {
  const model = source.getContribution<Controller>("editor.contrib.codeActionController")?._model;
  if (!model) return;
  const setState = model.setState.bind(model);
  let awaited: Request | undefined;
  model.setState = (request, isSilent) => {
    if (request.trigger?.type === ASKED_BY_THE_USER) {
      awaited = request;
      const finish = () => awaited === request && (awaited = undefined);
      request.actions?.then(finish, finish);
    } else if (awaited) return;
    setState(request, isSilent);
  };
  source.onDidChangeCursorSelection(() => (awaited = undefined));
  source.onDidChangeModelContent(() => (awaited = undefined));
}
