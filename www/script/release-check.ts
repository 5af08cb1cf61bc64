// A browser may show an index.html from its cache long after that release's files have left the host. This script lies
// outside of any release, so it is still there to notice.

const release = document.currentScript?.dataset.release ?? "";

let isTouched = false;
for (const event of ["keydown", "pointerdown", "input", "drop"]) {
  addEventListener(event, () => (isTouched = true), { capture: true, once: true });
}

async function check() {
  // This also renews the cached page, so that any later reload finds the new one.
  const response = await fetch(location.pathname + location.search, { cache: "no-cache" });
  const current = /data-release="([^"]+)"/.exec(await response.text())?.[1];
  // Only once, since a host with several servers may not agree with itself.
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (current && current !== release && !isTouched && arrival?.type !== "reload") location.reload();
}

// Offline, the page that there is will do.
check().catch(() => {});

export {};
