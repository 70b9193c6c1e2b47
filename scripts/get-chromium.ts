/** Finds or downloads the browser before the tests start, so that they do not each race to. */
import { ensureChromium } from "../test/support/chromium.ts";

ensureChromium();
