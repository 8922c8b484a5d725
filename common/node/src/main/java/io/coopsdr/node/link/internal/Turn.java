package io.coopsdr.node.link.internal;

import org.jspecify.annotations.Nullable;

/**
 * The layout of one turn, in the source's samples:
 *
 * <pre>
 * | source's frames | destination's frames | answers to the source | reports | answers to the destination |
 * </pre>
 *
 * <p>It is fixed one turn ahead, since the frames of the turn before carry the destination's grant.
 * The source's two stretches are windows, which it fills when the time comes.
 *
 * @param back the destination's frames
 */
record Turn(
    int number,
    long leadSamples,
    long start,
    long framesEnd,
    Batch back,
    long backStart,
    long answersStart,
    long reportsStart,
    long backAnswersStart,
    long end) {
  /** The windows leave at least this for packets that come unannounced. */
  private static final double LEAST_WINDOW_SECONDS = 0.0025;

  /** Time for the destination's ports to reply to what it has just been given. */
  private static final double REPLY_SECONDS = 0.001;

  /** The source's frames in their windows. */
  record Placed(Batch batch, long start, long answersStart) {
    /** Where the destination has heard the last of them. */
    long heardAt(AirTimes times) {
      return times.relays() == 0
          ? start + batch.frameSamples(times)
          : answersStart + batch.answerSamples(times);
    }
  }

  /**
   * Lays a turn out.
   *
   * @param grantedAt where the destination's slots will have been announced
   * @param forward what the source expects to send
   */
  static Turn lay(
      AirTimes times,
      int number,
      long start,
      long grantedAt,
      long lead,
      Batch forward,
      Batch back) {
    long guard = times.guardSamples();
    long least = times.samples(LEAST_WINDOW_SECONDS);
    long warned = grantedAt + times.decodingSamples() + times.samples(REPLY_SECONDS) + lead;
    long framesEnd = Math.max(start + Math.max(least, forward.frameSamples(times)), warned);
    long backStart = framesEnd + guard;
    long backEnd = backStart + back.frameSamples(times);
    if (times.relays() == 0) {
      long end = backEnd + guard;
      return new Turn(number, lead, start, framesEnd, back, backStart, end, end, end, end + guard);
    }
    // A relay that turns round must have all of its answers ready before the first.
    long answersStart = backEnd + Math.max(guard, times.turnsRound() ? lead : 0);
    long firstAnswer =
        Math.max(
            answersStart,
            framesEnd - forward.frameSamples(times) + forward.firstAnswerSamples(times, lead));
    long reportsStart =
        Math.max(firstAnswer + forward.answerSamples(times), framesEnd + lead + least);
    long backAnswersStart =
        Math.max(
            reportsStart + times.relays() * times.reportSamples() + guard,
            backStart + back.firstAnswerSamples(times, lead));
    // These answers inherit the lateness of the relays twice, and that of both ends.
    long end = backAnswersStart + back.answerSamples(times) + 2 * guard;
    return new Turn(
        number,
        lead,
        start,
        framesEnd,
        back,
        backStart,
        answersStart,
        reportsStart,
        backAnswersStart,
        end);
  }

  /** Puts frames as late as they can go, to be as fresh as can be; null if they do not fit. */
  @Nullable Placed place(AirTimes times, Batch batch, long earliest) {
    long first = framesEnd - batch.frameSamples(times);
    if (first < Math.max(start, earliest)) {
      return null;
    } else if (times.relays() == 0) {
      return new Placed(batch, first, first);
    }
    long answers = Math.max(answersStart, first + batch.firstAnswerSamples(times, leadSamples));
    return answers + batch.answerSamples(times) <= reportsStart
        ? new Placed(batch, first, answers)
        : null;
  }

  /** One more frame at the very end of both windows; null if that leaves it no lead. */
  @Nullable Placed last(AirTimes times, Setting setting) {
    long at = framesEnd - times.frameSamples(setting);
    long answer = times.relays() == 0 ? at : reportsStart - times.answerSamples(setting);
    boolean inTime =
        times.relays() == 0 || answer >= Math.max(answersStart, framesEnd + leadSamples);
    return inTime ? new Placed(new Batch(setting, 1), at, answer) : null;
  }

  /** The windows that are left before these frames. */
  Turn before(Placed last) {
    return new Turn(
        number,
        leadSamples,
        start,
        last.start(),
        back,
        backStart,
        answersStart,
        last.answersStart(),
        backAnswersStart,
        end);
  }

  /** When relays give their reports to their radios: once they have heard all, if there is time. */
  long handOver(AirTimes times) {
    long heardAll = backStart + back.frameSamples(times) + times.guardSamples() / 2;
    return Math.min(heardAll, reportsStart - leadSamples);
  }

  /** The destination's slots, for a frame whose answer starts at this sample. */
  Grant grant(AirTimes times, long fromSample) {
    return new Grant(
        (int) (backStart - fromSample),
        back.frames(),
        back.setting(),
        (int) (backAnswersStart - backStart),
        (int) (reportsStart - backStart),
        (int) (handOver(times) - backStart),
        (int) leadSamples);
  }
}
