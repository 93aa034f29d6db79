import { SingleBar } from 'cli-progress';
import { count, withUnit } from '../../format.js';
import { notify } from './terminal.js';

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 100) return `${whole} s`;
  return whole < 6000 ? `${Math.round(whole / 60)} min` : `${(whole / 3600).toFixed(1)} h`;
}

/** A bar with the time left. Where standard error is no terminal, it prints a line every few seconds. */
export class Progress {
  private readonly bar = new SingleBar({
    format: '{bar} {percentage}%  {status}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    clearOnComplete: true,
    // Left alone, the terminal needs no mending if the process is killed.
    linewrap: null,
    gracefulExit: false,
  });
  private first: { at: number; done: number } | undefined;
  private showing = false;

  update({ done, time, steps }: { done: number; time: number; steps: number }): void {
    const first = (this.first ??= { at: performance.now(), done });
    const left = ((performance.now() - first.at) / 1000) * ((1 - done) / (done - first.done));
    const outlook =
      done >= 1 ? ', writing the results' : Number.isFinite(left) ? `, ${duration(left)} left` : '';
    const payload = { status: `t = ${withUnit(time, 's', 3)}, step ${count(steps)}${outlook}` };
    // A log is spared the lines of a run that is over at once.
    if (!process.stderr.isTTY && performance.now() - first.at < 1000) return;
    if (this.showing) this.bar.update(done, payload);
    else this.bar.start(1, done, payload);
    this.showing = true;
  }

  /** Prints a line above the bar. */
  notice(text: string): void {
    this.stop();
    notify(text);
  }

  stop(): void {
    if (this.showing) this.bar.stop();
    this.showing = false;
  }
}
