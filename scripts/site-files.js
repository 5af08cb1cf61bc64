import { readdirSync, statSync } from "node:fs";

/** The files of the site, in a fixed order and with the slashes of an address, on Windows too. */
export const siteFiles = (site = "dist") =>
  readdirSync(site, { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => statSync(`${site}/${file}`).isFile())
    .sort();
