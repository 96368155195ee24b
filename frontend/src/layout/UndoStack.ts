export interface Step {
  label: string;
  undo: () => unknown;
  redo: () => unknown;
}

const MOST_STEPS = 200;

/** The user's own edits in this tab. A teammate's edits are never undone from here. */
export class UndoStack {
  private steps: { done: Step[]; undone: Step[] } = { done: [], undone: [] };
  private readonly listeners = new Set<() => void>();

  state = () => this.steps;

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  record(step: Step) {
    this.set([...this.steps.done, step].slice(-MOST_STEPS), []);
  }

  /** Drops a step that could not be saved. */
  forget(step: Step) {
    const others = (steps: Step[]) => steps.filter((other) => other !== step);
    this.set(others(this.steps.done), others(this.steps.undone));
  }

  undo = () => {
    const { done, undone } = this.steps;
    const step = done.at(-1);
    if (step) this.set(done.slice(0, -1), [...undone, step]);
    return step?.undo();
  };

  redo = () => {
    const { done, undone } = this.steps;
    const step = undone.at(-1);
    if (step) this.set([...done, step], undone.slice(0, -1));
    return step?.redo();
  };

  private set(done: Step[], undone: Step[]) {
    this.steps = { done, undone };
    for (const listener of this.listeners) listener();
  }
}
