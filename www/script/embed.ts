// <altl-playground>model text</altl-playground>: the page in a frame, so that neither side's styles reach the other.

const page = new URL("index.html", (document.currentScript as HTMLScriptElement).src);

/** Without the indentation and the blank lines that come from standing in HTML. */
function dedent(text: string) {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return `${lines.map((line) => line.slice(indent)).join("\n")}\n`;
}

class Playground extends HTMLElement {
  static observedAttributes = ["mode", "assumptions", "async", "view", "theme", "readonly"];

  readonly #frame = document.createElement("iframe");
  #started = false;

  readonly #nearby = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) this.#start();
    },
    { rootMargin: "200px" },
  );

  readonly #resize = ({ source, data }: MessageEvent) => {
    if (source === this.#frame.contentWindow && Number.isFinite(data?.altlHeight)) {
      this.#frame.style.height = `${data.altlHeight}px`;
    }
  };

  constructor() {
    super();
    const style = new CSSStyleSheet();
    style.replaceSync(":host(:not([hidden])) { display: block; margin: 1em 0 }");
    this.#frame.style.cssText = "display: block; width: 100%; height: 32rem; border: 0; border-radius: 8px";
    this.#frame.title = "altl playground";
    this.#frame.allow = "clipboard-write";
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [style];
    root.append(this.#frame);
  }

  connectedCallback() {
    addEventListener("message", this.#resize);
    const watch = () => this.#nearby.observe(this);
    // While the host page is being parsed, the model's text may not be there yet.
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", watch);
    else watch();
  }

  disconnectedCallback() {
    removeEventListener("message", this.#resize);
    this.#nearby.disconnect();
  }

  attributeChangedCallback() {
    if (this.#started) this.#start();
  }

  #start() {
    this.#nearby.disconnect();
    this.#started = true;
    const fields = [`model=${encodeURIComponent(dedent(this.textContent ?? ""))}`, "embed"];
    for (const name of Playground.observedAttributes) {
      const value = this.getAttribute(name);
      if (value !== null) fields.push(`${name}=${encodeURIComponent(value)}`);
    }
    this.#frame.src = `${page}#${fields.join("&")}`;
  }
}

if (!customElements.get("altl-playground")) customElements.define("altl-playground", Playground);
