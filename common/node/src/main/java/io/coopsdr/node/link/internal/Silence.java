package io.coopsdr.node.link.internal;

/**
 * What the source makes of turns without a reply, which bring no readings either. Each counts by
 * how seldom replies have been failing, so that a link that is always poor is not taken for a fade.
 */
final class Silence {
  /** The first reply may be missing only because the next turn was planned before it came. */
  private static final int EXCUSED_TURNS = 2;

  /** A silent turn counts in full if fewer than this share are. */
  private static final double RARE = 0.06;

  private static final double LEAST_SURPRISE = 0.25;
  private static final double GAIN = 0.03;

  /** At a surprise of n the links are taken to be n² times this much worse. */
  private static final double CAUTION_DB = 2;

  /** After a reply the caution fades by this factor a turn, while new readings come in. */
  private static final double FADING = 0.6;

  private static final double OUTAGE_SURPRISE = 5;

  private int turns = EXCUSED_TURNS;
  private double surprise = OUTAGE_SURPRISE;
  private double worry;
  private double silentShare;

  /** A reply has come. */
  void broken() {
    if (!isOutage()) {
      silentShare = 1 - (1 - silentShare) * Math.pow(1 - GAIN, Math.max(0, turns - 1));
      silentShare *= turns > 0 ? 1 - GAIN : 1;
    } else {
      // The calls that were heard have brought new readings.
      worry = 0;
    }
    turns = 0;
    surprise = 0;
  }

  void endTurn() {
    if (!isOutage() && ++turns > EXCUSED_TURNS) {
      surprise += Math.max(LEAST_SURPRISE, Math.log(Math.max(RARE, silentShare)) / Math.log(RARE));
    }
    worry = Math.max(surprise, worry * FADING);
  }

  /** Whether the source should only call, at the slowest setting. */
  boolean isOutage() {
    return surprise >= OUTAGE_SURPRISE;
  }

  /** The reply is the first suspect, since caution costs it little. */
  double returnCautionDb() {
    return CAUTION_DB * worry * worry;
  }

  double forwardCautionDb() {
    return Math.max(0, returnCautionDb() - 4 * CAUTION_DB);
  }
}
