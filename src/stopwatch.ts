/** Times the phases of a build, and announces each as it starts. */
export class Stopwatch {
  private readonly timings: Record<string, number> = {};
  private phase?: string;
  private since = 0;
  /** Runs between phases, and may throw to end the build there. */
  checkpoint?: (next: string) => void;

  constructor(private readonly announce: (phase: string) => void) {}

  start(phase: string): void {
    this.stop();
    this.checkpoint?.(phase);
    this.announce(phase);
    [this.phase, this.since] = [phase, performance.now()];
  }

  /** Milliseconds by phase. */
  stop(): Record<string, number> {
    if (this.phase)
      this.timings[this.phase] = (this.timings[this.phase] ?? 0) + Math.round(performance.now() - this.since);
    this.phase = undefined;
    return this.timings;
  }
}
