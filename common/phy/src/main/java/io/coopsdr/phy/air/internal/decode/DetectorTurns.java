package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.acquire.OpenFrame;
import io.coopsdr.phy.air.internal.frame.PayloadCoder;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Reception;
import org.jspecify.annotations.Nullable;

/** After a failure, lets the detector and a decoder with soft output learn from each other. */
final class DetectorTurns {
  private static final int MAX_TURNS = 4;

  /** Max-log values claim more than they know. */
  private static final float PRIOR_WEIGHT = 0.7f;

  /** Turns go on while they cut the bits whose belief is under {@link #DOUBTFUL} by this factor. */
  private static final double MIN_PROGRESS = 0.9;

  private static final float DOUBTFUL = 2;

  /** Turns save next to no frame in which more bits are doubtful than this share of the parity. */
  private static final double HOPELESS = 0.7;

  private float[] priors = new float[0];

  /** The frame that last had turns, and its doubtful bits before them. */
  private @Nullable OpenFrame tried;

  private int triedDoubtful;

  /**
   * Renews the soft bits of a frame that was just decoded in vain; returns whether its CRC holds.
   */
  boolean decode(OpenFrame frame, Reception reception, float[] airLlrs, float[] codedLlrs) {
    Mode mode = frame.codec().format().mode();
    if (mode == null) {
      return false;
    }
    PayloadCoder coder = frame.codec().coder();
    AirCode code = frame.codec().code();
    priors = priors.length < airLlrs.length ? new float[airLlrs.length] : priors;
    int bits = reception.segments() * code.segmentBits();
    // A later attempt at the same frame must start from a better place than the last.
    double most =
        frame.equals(tried)
            ? MIN_PROGRESS * triedDoubtful
            : HOPELESS * (1 - mode.codeRate().value()) * bits;
    for (int turn = 0; turn < MAX_TURNS && coder.priors(frame.header(), airLlrs, priors); turn++) {
      int doubtful = 0;
      for (int n = 0; n < bits; n++) {
        doubtful += Math.abs(priors[n] + airLlrs[n]) < DOUBTFUL ? 1 : 0;
        priors[n] *= PRIOR_WEIGHT;
      }
      if (doubtful >= most || !code.demodulateAgain(reception, priors, airLlrs)) {
        return false;
      } else if (turn == 0) {
        tried = frame;
        triedDoubtful = doubtful;
      }
      most = MIN_PROGRESS * doubtful;
      coder.gather(frame.header(), airLlrs, codedLlrs);
      if (coder.decode(frame.header(), codedLlrs, frame.payload())) {
        return true;
      }
    }
    return false;
  }
}
