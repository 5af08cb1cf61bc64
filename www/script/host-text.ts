// The text of a model as it stands in a host page, after whatever Markdown converter or editor that page went through.

const BLOCKS = new Set(["p", "div", "pre", "li", "tr", "table", "blockquote", "figure", "section"]);
/** What a highlighter or a theme adds to a code block. */
const DECORATION = "button, script, style, .linenos, .lineno, .rouge-gutter, .gutter, .line-numbers-rows, .filename";
/** What takes none of the text away. Markdown makes `<em>` and lists out of `*` and `-`, and HTML a tag of `a<b c>`. */
const HARMLESS = "p, div, figure, br, span, code, font, table, tbody, tr, td, a[href]";
const STYLING = "b, i, u, mark, small";
/** The start of a line that is no prose. */
const MODEL_LINE = /^\s*(\/\/|--|}|(component|contract|guarantee|schedule|assume|input|output)\b.*[;{]|COMPONENT\b)/;
const FENCED = /^\s*(`{3,}|~{3,})[^\n]*\n([\s\S]*?)\n\s*\1[`~]*\s*$/;

const ADVICE = "Put the model in a fenced code block inside the tag, or use a snippet from Share.";

/** As `textContent`, but with the line breaks that a reader sees. */
function linesOf(root: Element) {
  let text = "";
  const endLine = () => {
    const start = text.lastIndexOf("\n") + 1;
    text = text.slice(start).trim() ? `${text}\n` : text.slice(0, start);
  };
  const visit = (node: Node) => {
    if (node instanceof Text) {
      // Converters write `<br>` and then a line break of the source, which are one break on the page.
      const followsBreak = node.previousSibling instanceof HTMLBRElement && !node.parentElement?.closest("pre");
      text += followsBreak ? node.data.replace(/^\n/, "") : node.data;
    } else if (node instanceof HTMLBRElement) {
      text += "\n";
    } else if (node instanceof Element && !node.matches(DECORATION)) {
      if (BLOCKS.has(node.localName)) endLine();
      node.childNodes.forEach(visit);
      if (BLOCKS.has(node.localName)) endLine();
    }
  };
  root.childNodes.forEach(visit);
  return text.replaceAll("\u00a0", " ");
}

/** Without the indentation and the blank lines that come from standing in HTML. */
function dedent(text: string) {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return `${lines.map((line) => line.slice(indent)).join("\n")}\n`;
}

/**
 * Some converters take the tag for a word of a paragraph. That ends at the first blank line, and closes the tag with
 * it. This is the element that follows.
 */
const spilled = (tag: Element) =>
  tag.parentElement?.localName === "p" && !tag.nextSibling ? tag.parentElement.nextElementSibling : null;

/** A code block that belongs in the tag goes back into it. */
export function takeBackCodeBlock(tag: Element) {
  const block = spilled(tag);
  if (!tag.innerHTML.trim() && !tag.hasAttribute("src") && block?.matches("pre, :has(pre)")) tag.append(block);
}

/** The fields of a link to the playground, if that is all that the tag holds. */
export function linkIn(tag: Element) {
  const link = tag.querySelector("a");
  const isAlone = link?.textContent?.trim() === tag.textContent?.trim();
  return isAlone && link && /[#&](v\d+|model|example)=/.test(link.hash) ? link.hash.slice(1) : undefined;
}

/** Throws if a part is missing, since a verdict on the rest would answer another question. */
export function textIn(tag: Element) {
  if (!tag.querySelector("pre") && MODEL_LINE.test(spilled(tag)?.textContent ?? "")) {
    throw new Error(`A blank line cut this model in two when the page was converted. ${ADVICE}`);
  }
  const text = linesOf(tag);
  return dedent(FENCED.exec(text)?.[2] ?? text);
}

/** Why the text may not be what its author wrote. */
export function doubtAbout(tag: Element) {
  const isHarmless = (element: Element) =>
    element.closest(`pre, ${DECORATION}`) ||
    element.matches(HARMLESS) ||
    (element.matches(STYLING) && !element.attributes.length);
  const markup = [...tag.querySelectorAll("*")].find((element) => !isHarmless(element));
  if (markup) return `Part of this model became the markup <${markup.localName}>, so it may be misread. ${ADVICE}`;
  const isProse = tag.parentElement?.localName === "p" && !tag.querySelector("pre, br, code");
  if (isProse && /\/\/|--/.test(tag.textContent ?? "")) {
    return `This model was converted as a paragraph, so a comment may have swallowed the line after it. ${ADVICE}`;
  }
}
