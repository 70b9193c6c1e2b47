/** Runs in each window's sandbox before the page, so it is bundled as one CommonJS file. */
import { contextBridge, ipcRenderer, webUtils } from "electron";
import { createBridge } from "./page-bridge.ts";

contextBridge.exposeInMainWorld("cuttle", createBridge({ ipcRenderer, webUtils }, process.platform));
