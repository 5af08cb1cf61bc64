// The sample page of exercises counts the correct answers with this.

const correct = new Set<string>();
addEventListener("altl-grade", (event) => {
  const { task, grade } = (event as CustomEvent<{ task: string; grade: string }>).detail;
  if (grade === "correct") correct.add(task);
  else correct.delete(task);
  document.getElementById("score")?.replaceChildren(String(correct.size));
});

export {};
