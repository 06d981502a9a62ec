// Model-written queries on three sets. Each must have its answer among the first three results.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launch, project, REPOSITORY } from "./support.js";

const TERSE = [
  ["Create", "POST", ""],
  ["Delete", "DELETE", "/{id}"],
  ["Info", "GET", "/{id}"],
  ["List", "GET", ""],
  ["Update", "PATCH", "/{id}"],
];
const resource = (title, path, description, ...fields) => ({
  title,
  description,
  properties: Object.fromEntries(["id", ...fields].map((name) => [name, { type: "string" }])),
  links: TERSE.map(([title, method, rest]) => ({ title, method, href: path + rest })),
});
const site = project({
  "hosting.json": {
    definitions: {
      a: resource("Team Server", "/teams/{team}/servers", "A server that a team owns."),
      b: resource("Server Backup", "/servers/{server}/backups", "A copy of a disk.", "expires_at"),
      c: resource("Server", "/servers", "A machine.", "ssh_url"),
      d: resource("Fleet Policy", "/servers/{server}/policies", "Update the policy to scale workers."),
      e: resource("Certificate", "/certificates", "Secures a domain."),
    },
  },
  "mixed.json": {
    definitions: {
      a: resource("予約", "/yoyaku", "会議室の利用を申し込みます。"),
      b: resource("Café", "/cafes", "Où l'on déjeune.", "openingHours"),
      c: resource("InvoiceLine", "/invoices/{invoice}/lines", "One charge.", "unitPrice"),
    },
  },
});
const QUERIES = {
  example: {
    "starting rides": "ride-start-a-ride",
    "how do I add a rider": "rider-create-a-rider",
    "remove rider": "rider-delete-a-rider",
    staton: "station",
    "paymnet method": "payment-method",
    bikesAvailable: "station.bikes_available",
    "damaged bike": "bike-report-damage",
    "search stations": "station-find-stations",
    "change payment method": "payment-method-set-the-payment-method",
    idempotency: "ride-start-a-ride--header.Idempotency-Key",
    "https://api.freewheel.example/v1/stations/st_7hq2m9xk/bikes?limit=3": "station-list-a-stations-bikes",
    "/riders/{id}/rides": "ride-list-a-riders-rides",
    "DELETE /riders/42": "rider-delete-a-rider",
    "too many requests": "_response--429",
    "first ride": "your-first-ride",
  },
  hosting: {
    "create a server": "server-create",
    "delete servers": "server-delete",
    "new backup": "server-backup-create",
    "scale worker": "fleet-policy",
    policies: "fleet-policy",
    certficate: "certificate",
    sshUrl: "server.ssh_url",
    sshurl: "server.ssh_url",
    "when does a backup expire": "server-backup.expires_at",
    "list all team servers": "team-server-list",
    "edit policy": "fleet-policy-update",
    "get certificate": "certificate-info",
    "curl -X POST 'https://h.test/v2/servers/web-1/backups'": "server-backup-create",
    "/servers/:id": "server-info",
    "/backu": "server-backup-list",
    "patch /teams/{t}/servers/{s}": "team-server-update",
  },
  mixed: {
    会議室: "予約",
    "予約 delete": "予約-delete",
    cafe: "café",
    dejeune: "café",
    "opening hours": "café.openingHours",
    unit_price: "invoiceline.unitPrice",
    "invoice lines": "invoiceline",
    "creating an invoice line": "invoiceline-create",
    "h.test/invoices/9/lines/2": "invoiceline-info",
  },
};
let browser;

before(async () => {
  site.docs("build", "--config", `${REPOSITORY}/docs-config.toml`, "--out", "example");
  for (const set of ["hosting", "mixed"]) site.docs("build", `${set}.json`, "--out", set);
  browser = await launch();
});
after(() => browser.close());

for (const [set, queries] of Object.entries(QUERIES)) {
  test(`queries on the set "${set}" find their answers`, async () => {
    const page = await browser.newPage();
    await page.goto(`file://${site.folder}/${set}/index.html`);
    await page.keyboard.press("/");
    await page.waitForFunction(() => window.hyperdocsIndex);
    const missed = [];
    for (const [query, anchor] of Object.entries(queries)) {
      await page.getByRole("combobox").fill(query);
      const found = await page
        .getByRole("option")
        .evaluateAll((all) => all.slice(0, 3).map((link) => link.getAttribute("href").split("#")[1]));
      if (!found.includes(anchor)) missed.push(`${query}: ${found}`);
    }
    await page.getByRole("combobox").fill("qwzx");
    assert.deepEqual([missed, await page.getByRole("option").count()], [[], 0]);
  });
}

test("on a phone search can be closed, and a result closes the menu", async () => {
  const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
  await page.goto(`file://${site.folder}/example/ride.html`);
  await page.locator(".menu-button").click();
  await page.locator(".search-button").click();
  await page.getByRole("button", { name: "Close" }).click();
  assert.equal(await page.getByRole("combobox").count(), 0);
  await page.locator(".search-button").click();
  await page.keyboard.type("start a ride");
  await page.getByRole("option").first().click();
  assert.equal(await page.locator("#_nav").isVisible(), false);
});
