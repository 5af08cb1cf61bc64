// Passes answers between the embeds of one page, so that any of them can hand in all. src/page/windows.rs reads them.

/** After this long, an embed that has not answered is reported as missing, so that the rest can be handed in. */
const PATIENCE_MS = 20_000;

export interface Embed {
  mayHoldTasks(): boolean;
  load(): void;
  post(message: object): void;
}

/** A sheet is `null` for an embed without tasks. */
type Standing = { sheet: string | null } | "waiting" | "missing";

const embeds = new Map<Embed, Standing>();

function tellAll() {
  const standings = [...embeds.values()];
  const sheets = standings.flatMap((standing) => (typeof standing === "object" && standing.sheet) || []);
  const count = (wanted: Standing) =>
    [...embeds].filter(([embed, standing]) => standing === wanted && embed.mayHoldTasks()).length;
  const altlPage = { sheets, waiting: count("waiting"), missing: count("missing") };
  for (const [embed, standing] of embeds) {
    if (typeof standing === "object" && standing.sheet) embed.post({ altlPage });
  }
}

export function report(embed: Embed, standing: Standing) {
  embeds.set(embed, standing);
  tellAll();
}

export function leave(embed: Embed) {
  embeds.delete(embed);
  tellAll();
}

/** Embeds load when they are scrolled to, but one further down may have answers from an earlier visit. */
export function gather() {
  for (const [embed, standing] of embeds) {
    if (standing !== "waiting" || !embed.mayHoldTasks()) continue;
    embed.load();
    setTimeout(() => embeds.get(embed) === "waiting" && report(embed, "missing"), PATIENCE_MS);
  }
}
