// An SVG picture as a PNG file, drawn by the browser.

/** Sharp on a projector. */
const SCALE = 2;
/** Past these, some browsers leave a canvas blank. */
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 16_000_000;

export async function downloadPng(name: string, svg: string) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const { width, height } = image;
  const scale = Math.min(SCALE, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  Object.assign(document.createElement("a"), { href: canvas.toDataURL("image/png"), download: name }).click();
}
