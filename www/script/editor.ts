// CodeMirror, with all its knowledge of the language supplied by src/present/editor/. Offsets are UTF-16.

import { autocompletion, type Completion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { type Diagnostic, diagnosticCount, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  ViewPlugin,
} from "@codemirror/view";

interface Language {
  tokens(text: string, from: number): { from: number; to: number; style: string }[];
  names(text: string, position: number): Completion[];
  isFreeText(text: string, position: number): boolean;
}

const NAME = /[\p{L}\p{N}\p{M}_]+/u;
const KEEPS_ITS_KEYS = ".cm-editor, dialog, textarea, [type=text], [type=number]";
const fromPage = Annotation.define<true>();

/** Marks that the page sets, and that the next edit clears. */
function pageMarks() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, docChanged }) =>
      effects.find((effect) => effect.is(set))?.value ?? (docChanged ? Decoration.none : marks),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { set, field };
}

/** The stretch that something in a trace stands for. */
const lit = pageMarks();
/** The premises that a proof does not need. */
const spare = pageMarks();

function highlighting(language: Language) {
  const marks = ({ state, viewport }: EditorView) =>
    Decoration.set(
      language
        .tokens(state.sliceDoc(0, viewport.to), viewport.from)
        .map(({ from, to, style }) => Decoration.mark({ class: `token-${style}` }).range(from, to)),
      true,
    );
  return ViewPlugin.define(
    (view) => ({
      marks: marks(view),
      update(update) {
        if (update.docChanged || update.viewportChanged) this.marks = marks(update.view);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

function completion(language: Language) {
  const source = (context: CompletionContext) => {
    const word = context.matchBefore(NAME);
    // One letter is as likely an operator, and Enter after it should start a line.
    if (!context.explicit && (!word || word.text.length < 2)) return null;
    const text = context.state.doc.toString();
    if (!context.explicit && language.isFreeText(text, context.pos)) return null;
    const options = language.names(text, context.pos);
    if (!context.explicit && options.some(({ label }) => label === word?.text)) return null;
    return { from: word?.from ?? context.pos, options };
  };
  return autocompletion({ override: [source], icons: false });
}

function typeOnHover(language: Language) {
  return hoverTooltip(({ state }, position) => {
    const word = state.wordAt(position);
    if (!word) return null;
    const name = state.sliceDoc(word.from, word.to);
    const detail = language.names(state.doc.toString(), word.to).find(({ label }) => label === name)?.detail;
    if (!detail) return null;
    const dom = Object.assign(document.createElement("div"), { className: "hint", textContent: `${name}  ${detail}` });
    return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
  });
}

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  /** A button may have changed the text, so Ctrl-Z reaches it from wherever the key has no other use. */
  readonly #undoFromOutside = (event: KeyboardEvent) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
    const hasOwnUse = event.target instanceof Element && event.target.closest(KEEPS_ITS_KEYS);
    if (!["z", "y"].includes(key) || hasOwnUse) return;
    event.preventDefault();
    (key === "z" && !event.shiftKey ? undo : redo)(this.#view);
  };

  constructor(
    parent: Element,
    readOnly: boolean,
    changed: (text: string) => void,
    tokens: Language["tokens"],
    names: Language["names"],
    isFreeText: Language["isFreeText"],
  ) {
    const language = { tokens, names, isFreeText };
    this.#extensions = [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      highlighting(language),
      lit.field,
      spare.field,
      completion(language),
      typeOnHover(language),
      EditorState.readOnly.of(readOnly),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model", tabindex: "0" }),
      // The page opens a dropped file, whatever its encoding.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(fromPage))) changed(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
    addEventListener("keydown", this.#undoFromOutside);
  }

  /** Starts on another text. Undo must not reach the last one, which would then be saved over this one's draft. */
  open(doc: string) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTop = 0;
  }

  /** Replaces the text, in one step that can be undone, and scrolls to the first line that differs. */
  show(text: string) {
    const { doc } = this.#view.state;
    const old = doc.toString();
    if (old === text) return;
    const annotations = [fromPage.of(true), isolateHistory.of("full")];
    let same = 0;
    while (same < text.length && old[same] === text[same]) same++;
    const from = doc.lineAt(same).from;
    const changes = { from, to: doc.length, insert: text.slice(from) };
    this.#view.dispatch({ changes, selection: { anchor: from }, annotations });
    // Not `scrollIntoView`, which would also scroll the page, and the host of an embed.
    this.#view.scrollDOM.scrollTop = this.#view.lineBlockAt(from).top;
  }

  /** Marks the problems of a text, unless it has been edited since. */
  underline(text: string, problems: Diagnostic[]) {
    const { state } = this.#view;
    const isChange = problems.length > 0 || diagnosticCount(state) > 0;
    if (isChange && state.doc.toString() === text) this.#view.dispatch(setDiagnostics(state, problems));
  }

  select(from: number, to: number) {
    const { length } = this.#view.state.doc;
    const selection = { anchor: Math.min(from, length), head: Math.min(to, length) };
    this.#view.dispatch({ selection, scrollIntoView: true });
    this.#view.focus();
  }

  /** `ends` has the start and the end of each stretch in turn. */
  #mark(marks: ReturnType<typeof pageMarks>, name: string, ends: Uint32Array) {
    const ranges = [];
    for (let at = 0; at < ends.length; at += 2) {
      const [from, to] = ends.subarray(at);
      if (from < to && to <= this.#view.state.doc.length) ranges.push(Decoration.mark({ class: name }).range(from, to));
    }
    this.#view.dispatch({ effects: marks.set.of(Decoration.set(ranges, true)) });
    return ranges;
  }

  /** The first stretch is brought into sight. */
  light(ends: Uint32Array) {
    const [first] = this.#mark(lit, "lit", ends);
    if (!first) return;
    const { scrollDOM } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(first.from);
    const isInSight = top >= scrollDOM.scrollTop && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isInSight) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  dim(ends: Uint32Array) {
    this.#mark(spare, "spare", ends);
  }

  destroy() {
    removeEventListener("keydown", this.#undoFromOutside);
    this.#view.destroy();
  }
}
