// Preferences kept in the browser. The page works the same where it may keep nothing.

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`forewarn.${key}`));
  } catch {
    return null;
  }
}

export function remember(key, value) {
  try {
    localStorage.setItem(`forewarn.${key}`, JSON.stringify(value));
  } catch {
    // Storage is switched off or full.
  }
}
