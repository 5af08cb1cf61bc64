// <altl-playground>: the page in a frame, so that neither side's styles reach the other.

import { type Embed, gather, leave, report } from "./hand-in.ts";
import { doubtAbout, linkIn, takeBackCodeBlock, textIn } from "./host-text.ts";

const page = new URL("index.html", (document.currentScript as HTMLScriptElement).src);

/** The attributes that are fields of a link. */
const FIELDS = [
  ...["mode", "assumptions", "async", "rewriting", "engine", "bound", "seconds", "finite", "flat", "technique"],
  ...["origin", "view", "focus", "local", "readings", "theme", "readonly", "expanded"],
];
/** Chromium opens no longer address. */
const LONGEST_ADDRESS = 2 ** 21;

const STYLE = `
  :host(:not([hidden])) { display: block; margin: 1em 0 }
  iframe:not([hidden]) { display: block; width: 100%; height: 250px; border: 0; border-radius: 8px }
  p { padding: 0.75em 1em; border: 1px solid; border-radius: 8px }
  @media print { iframe[style] { height: var(--printed) !important } }`;

/** By its byte-order mark, or else as UTF-8 where it can be, as the page reads a file. */
function decode(bytes: Uint8Array) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function fetchText(address: string) {
  // Without a word from the host, a browser may keep a file for days after it has been corrected.
  const response = await fetch(address, { cache: "no-cache" }).catch(() => {
    throw new Error(`${address} could not be fetched. If it is on another host, that host must allow it (CORS).`);
  });
  if (!response.ok) throw new Error(`${address} could not be fetched: the server answered ${response.status}.`);
  return decode(new Uint8Array(await response.arrayBuffer()));
}

class Playground extends HTMLElement {
  static observedAttributes = [...FIELDS, "src"];

  readonly #frame = document.createElement("iframe");
  readonly #notice = document.createElement("p");
  /** The fields that hold the model. They are read once, and again only for a new `src`. */
  #model: Promise<string> | undefined;

  readonly #embed: Embed = {
    mayHoldTasks: () => this.hasAttribute("src") || Boolean(linkIn(this)) || /task/.test(this.textContent ?? ""),
    load: () => void (this.#model ?? this.#show()),
    post: (message) => this.#frame.contentWindow?.postMessage(message, page.origin),
  };

  readonly #nearby = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) void this.#show();
    },
    { rootMargin: "200px" },
  );

  readonly #hear = ({ source, data }: MessageEvent) => {
    if (source !== this.#frame.contentWindow) return;
    if (Number.isFinite(data?.altlHeight)) {
      this.#frame.style.height = `${data.altlHeight}px`;
      this.#frame.style.setProperty("--printed", `${Number(data.altlPrintHeight)}px`);
    }
    if (data?.altlAnswers !== undefined) report(this.#embed, { sheet: data.altlAnswers });
    if (data?.altlHandIn) gather();
    if (data?.altlGrade) {
      this.dispatchEvent(new CustomEvent("altl-grade", { detail: data.altlGrade, bubbles: true, composed: true }));
    }
  };

  constructor() {
    super();
    const style = new CSSStyleSheet();
    style.replaceSync(STYLE);
    this.#frame.title = "altl playground";
    this.#frame.allow = "clipboard-write";
    this.#notice.setAttribute("role", "alert");
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [style];
    root.append(this.#frame);
  }

  connectedCallback() {
    addEventListener("message", this.#hear);
    const watch = () => {
      takeBackCodeBlock(this);
      if (!this.isConnected) return;
      report(this.#embed, "waiting");
      this.#nearby.observe(this);
    };
    // While the host page is being parsed, the model's text may not be there yet.
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", watch);
    else watch();
  }

  disconnectedCallback() {
    removeEventListener("message", this.#hear);
    this.#nearby.disconnect();
    leave(this.#embed);
    // A frame that is put back starts again from its `src`, which has the first attributes.
    this.#frame.removeAttribute("src");
    this.#model = undefined;
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null) {
    if (!this.#model || before === after) return;
    if (name === "src") this.#model = undefined;
    void this.#show();
  }

  async #readModel() {
    const src = this.getAttribute("src");
    if (src === null) return linkIn(this) ?? `model=${encodeURIComponent(textIn(this))}`;
    const origin = /\.pltl([?#]|$)/i.test(src) ? "&origin=black" : "";
    return `model=${encodeURIComponent(await fetchText(src))}${origin}`;
  }

  #address(model: string) {
    const set = FIELDS.filter((name) => this.hasAttribute(name));
    const fields = set.map((name) => `${name}=${encodeURIComponent(this.getAttribute(name) ?? "")}`);
    const address = `${page}#${[model, "embed", ...fields].join("&")}`;
    if (address.length > LONGEST_ADDRESS)
      throw new Error("This model is too large to embed. Link to its file instead.");
    return address;
  }

  async #show() {
    this.#nearby.disconnect();
    this.#model ??= this.#readModel();
    const model = this.#model;
    const outcome = await model.then((fields) => this.#address(fields)).catch((error: Error) => error);
    if (model !== this.#model) return;
    const notice = outcome instanceof Error ? outcome.message : !this.hasAttribute("src") && doubtAbout(this);
    this.#notice.textContent = `altl: ${notice}`;
    if (notice) this.#frame.before(this.#notice);
    else this.#notice.remove();
    this.#frame.hidden = outcome instanceof Error;
    if (outcome instanceof Error) return report(this.#embed, "missing");
    // The page in the frame keeps its edits when only the hash changes, and the host's history gains no entry.
    if (this.#frame.hasAttribute("src")) this.#frame.contentWindow?.location.replace(outcome);
    else {
      // The frame files its edits under its name. It takes a name only as it is put into the page.
      this.#frame.name = `altl ${location.pathname} ${[...document.querySelectorAll(this.localName)].indexOf(this)}`;
      this.#frame.src = outcome;
      this.shadowRoot?.append(this.#frame);
    }
  }
}

if (!customElements.get("altl-playground")) customElements.define("altl-playground", Playground);
