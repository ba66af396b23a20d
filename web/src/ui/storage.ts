// Browser storage, which may be full or forbidden. The pages work without it.

type Area = "localStorage" | "sessionStorage";

export function recall(key: string, area: Area = "localStorage"): string | null {
  try {
    return window[area].getItem(`cloche.${key}`);
  } catch {
    return null;
  }
}

/** Null forgets the key. Returns whether the browser took the change. */
export function remember(key: string, value: string | null, area: Area = "localStorage"): boolean {
  try {
    if (value === null) window[area].removeItem(`cloche.${key}`);
    else window[area].setItem(`cloche.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
