const LONGEST_DEAFNESS_MS = 30;

/**
 * Awaiting a CPU backend never reaches the event loop, where abort signals and Ctrl-C are delivered. The function
 * that this returns goes there now and then, if there is a signal to hear.
 */
export function listenerFor(signal: AbortSignal | undefined): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (!signal || performance.now() - last < LONGEST_DEAFNESS_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = performance.now();
  };
}
