package io.coopsdr.node.link.internal;

/** Shares a turn's air time between the directions, by what each has to send. */
record Shares(Batch forward, Batch back) {
  /** Long enough for the reports and the acknowledgement to cost a twentieth of it. */
  private static final int USUAL_SAMPLES = 170_000;

  /** A round trip takes three turns, and TCP that keeps its window small needs it short. */
  private static final int INTERACTIVE_SAMPLES = 110_000;

  /** A turn has five guards, which should not take more than a fifth of it. */
  private static final int GUARDS_PER_TURN = 20;

  /** A relay is selected by reports that are three turns old, so its turns must be short. */
  private static final int SELECTING_SAMPLES = 15_000;

  static final int MOST_FRAMES = 60;

  static Shares of(
      AirTimes times, boolean interactive, long leadSamples, Batch forward, Batch back) {
    // Frames and answers each need a lead's worth, or the air waits for the nodes.
    long budget =
        Math.max(
            Math.max(
                times.selects()
                    ? SELECTING_SAMPLES
                    : interactive ? INTERACTIVE_SAMPLES : USUAL_SAMPLES,
                GUARDS_PER_TURN * times.guardSamples()),
            2 * leadSamples + Math.max(each(times, forward), each(times, back)));
    long forwardWish = forward.frames() * each(times, forward);
    long backWish = back.frames() * each(times, back);
    return new Shares(
        within(times, forward, Math.max(budget / 2, budget - (back.frames() > 1 ? backWish : 0))),
        within(
            times, back, Math.max(budget / 2, budget - (forward.frames() > 1 ? forwardWish : 0))));
  }

  private static long each(AirTimes times, Batch batch) {
    return times.frameSamples(batch.setting()) + times.answerSamples(batch.setting());
  }

  private static Batch within(AirTimes times, Batch batch, long samples) {
    long frames = (samples + each(times, batch) - 1) / each(times, batch);
    return new Batch(
        batch.setting(), (int) Math.min(batch.frames(), Math.min(MOST_FRAMES, frames)));
  }
}
