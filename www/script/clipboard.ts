// The clipboard, also on plain HTTP and in a frame that was not allowed it.

/** The older way needs no permission, but only works in answer to a click. */
function copyByCommand(text: string) {
  let isCopied = false;
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    event.clipboardData?.setData("text/plain", text);
    isCopied = Boolean(event.clipboardData);
  };
  addEventListener("copy", fill, true);
  document.execCommand("copy");
  removeEventListener("copy", fill, true);
  return isCopied;
}

/** Whether it worked. */
export async function copy(text: string) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text);
  }
}
