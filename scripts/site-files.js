import { readdirSync, statSync } from "node:fs";

/** The files under dist/, in a fixed order and with the slashes of an address, on Windows too. */
export const siteFiles = () =>
  readdirSync("dist", { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => statSync(`dist/${file}`).isFile())
    .sort();
