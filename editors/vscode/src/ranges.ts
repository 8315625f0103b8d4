// The protocol's places as VS Code's, and back.

import * as vscode from "vscode";
import type { Position, Range } from "../../preview/wire";

export function toPosition({ line, character }: Position): vscode.Position {
  return new vscode.Position(line, character);
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(toPosition(start), toPosition(end));
}

export function plain({ line, character }: vscode.Position): Position {
  return { line, character };
}
