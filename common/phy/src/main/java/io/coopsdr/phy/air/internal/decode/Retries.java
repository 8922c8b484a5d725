package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.decode.Cluster.Tolerance;
import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.scheme.AirCode;
import java.util.List;

/**
 * The attempts at one frame, each dearer than the last. The first knows the channel from the pilots
 * and one gain. Later ones subtract the bits last decided, wrong ones and all: that takes most of
 * each relay out of the others' way and makes the whole frame training.
 */
public final class Retries {
  private static final int MAX_ROUNDS = 8;

  /** Rounds go on while they cut the disputed bits by this factor. */
  private static final double MIN_PROGRESS = 0.97;

  /** Without an outer code nothing is disputed, so progress cannot be seen. */
  private static final int UNCODED_ROUNDS = 4;

  private static final int CREEPING_ROUNDS = 6;
  private static final int CREEPING_SLICES = 4;

  private enum Step {
    START,
    ONE_GAIN,
    STRETCHED,
    EACH_PATH,
    FEEDBACK,
    FEEDBACK_BY_CARRIER
  }

  private final FrameDecoder decoder;
  private final OpenFrame frame;
  private final List<BurstChannel> links;
  private final AirCode code;
  private Step step = Step.START;
  private Tolerance tolerance;
  private int parts;
  private int round;
  private int disputed;
  private boolean apart;

  public Retries(FrameDecoder decoder, OpenFrame frame, List<BurstChannel> links) {
    this.decoder = decoder;
    this.frame = frame;
    this.links = links;
    code = frame.codec().code();
    tolerance = Tolerance.exact(code);
  }

  /** Prepares the next attempt, if one is worth making. */
  public boolean next() {
    return switch (step) {
      case START -> enter(Step.ONE_GAIN, Tolerance.exact(code));
      case ONE_GAIN -> {
        parts = partCount(tolerance);
        yield partCount(Tolerance.stretched(code)) < parts
            ? enter(Step.STRETCHED, Tolerance.stretched(code))
            : enter(Step.EACH_PATH, Tolerance.exact(code));
      }
      case STRETCHED -> enter(Step.EACH_PATH, Tolerance.exact(code));
      case EACH_PATH -> enter(Step.FEEDBACK, Tolerance.exact(code)) && next();
      case FEEDBACK ->
          feedBack()
              || (partCount(Tolerance.oneCarrier(code)) > parts
                  && enter(Step.FEEDBACK_BY_CARRIER, Tolerance.oneCarrier(code))
                  && next());
      case FEEDBACK_BY_CARRIER -> feedBack();
    };
  }

  /** Whether this attempt wants each path tracked by itself. */
  public boolean eachPath() {
    return step != Step.ONE_GAIN;
  }

  boolean isFirst() {
    return step == Step.ONE_GAIN;
  }

  Tolerance tolerance() {
    return tolerance;
  }

  /** Whether decisions are cancelled from one branch for the sake of another. */
  boolean cancelsBetweenBranches() {
    return round > 0 && apart;
  }

  private boolean enter(Step next, Tolerance nextTolerance) {
    step = next;
    tolerance = nextTolerance;
    round = 0;
    disputed = Integer.MAX_VALUE;
    return true;
  }

  private boolean feedBack() {
    apart = round == 0 ? partCount(tolerance) > frame.antennasHeard() : apart;
    int before = disputed;
    disputed = decoder.disputedBits(frame);
    boolean stuck =
        frame.codec().coder().outerCode().corrects()
            ? round == MAX_ROUNDS || (disputed >= MIN_PROGRESS * before && !isCreeping())
            : round == UNCODED_ROUNDS;
    if (!stuck) {
      round++;
      decoder.subtractGuess(frame, links);
    }
    return !stuck;
  }

  /**
   * A channel too fast for its pilots becomes known from each segment's ends inwards, a little
   * every round, and until the two sides meet as many bits are disputed as ever.
   */
  private boolean isCreeping() {
    return round < CREEPING_ROUNDS
        && links.stream().anyMatch(link -> link.slices().inSegment() >= CREEPING_SLICES);
  }

  private int partCount(Tolerance tried) {
    return Cluster.partition(links, tried).size();
  }
}
