// Loads the solver, mounts every panel, and opens the game that the address names.

import { mountConstants } from "./constants";
import { mountDelta } from "./delta";
import { mountAutomaton } from "./diagram/automaton";
import { mountInspector } from "./diagram/inspector";
import { mountProcesses } from "./diagram/processes";
import { mountRenaming } from "./diagram/rename";
import { byId } from "./dom";
import { mountEditor } from "./editor/editor";
import { mountProblems } from "./editor/problems";
import { mountFields } from "./fields";
import { mountExports } from "./files/exports";
import { mountImports } from "./files/imports";
import { mountLibrary } from "./files/library";
import { mountMenu } from "./files/menu";
import { mountShare } from "./files/share";
import { mountJumps } from "./jumps";
import { mountNotices, notifyFailure } from "./notices";
import { mountPicker } from "./picker";
import { mountPlots } from "./plots/plots";
import { mountQuestion } from "./question";
import { mountRoom } from "./room";
import { loadSolver } from "./solver/client";
import { mountSummary } from "./summary";
import { mountTheme } from "./theme";
import { mountViews } from "./views/tabs";

async function start(): Promise<void> {
  mountNotices();
  mountTheme();
  mountRoom();
  mountJumps();
  mountFields();
  byId("help").addEventListener("click", () => (byId("help-dialog") as HTMLDialogElement).showModal());
  await loadSolver();
  mountEditor();
  // Watchers run in this order, and the value should be asked for first.
  mountSummary();
  mountDelta();
  mountProblems();
  mountPicker();
  mountQuestion();
  mountConstants();
  mountAutomaton();
  mountProcesses();
  mountInspector();
  mountRenaming();
  mountViews();
  mountPlots();
  mountImports();
  mountExports();
  mountShare();
  mountMenu();
  mountLibrary();
}

start().catch((error: unknown) => notifyFailure("The page could not start.", error));
