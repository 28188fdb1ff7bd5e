import type { Page } from "playwright-core";
import { findProgram } from "../../system/programs.ts";

const executablePath = Deno.env.get("COUNTERSIGN_TEST_BROWSER") ? findProgram("chromium") : undefined;

/** A test with an empty page of Chromium. */
export function browserTest(title: string, body: (page: Page) => Promise<void>): void {
  const name = executablePath ? title : `${title} (needs COUNTERSIGN_TEST_BROWSER=1, chromium and deno test -A)`;
  Deno.test(name, { ignore: !executablePath }, async () => {
    const { chromium } = await import("playwright-core");
    // Playwright already turns off background networking, updates and sync. No name resolves, in case it misses some.
    const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"];
    const browser = await chromium.launch({ executablePath, args });
    try {
      await body(await browser.newPage());
    } finally {
      await browser.close();
    }
  });
}
