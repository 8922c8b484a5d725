package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.BlockSums.BLOCK;

import java.util.List;
import java.util.Queue;

/**
 * Searches each antenna alone, so that one which is dead or jammed hides nothing, and all of them
 * together. They share a carrier offset, so their coherences add in phase, and the mean of N has
 * 1/√N of the noise.
 */
final class JointDetector {
  private final PreambleDetector[] antennas;
  private final Coherence together;

  JointDetector(List<SampleHistory> histories) {
    antennas = histories.stream().map(PreambleDetector::new).toArray(PreambleDetector[]::new);
    together = new Coherence(PreambleDetector.SHORT_THRESHOLD / Math.sqrt(antennas.length));
  }

  /** Goes on from {@code index} as if silence preceded it. */
  void restart(long index) {
    for (PreambleDetector antenna : antennas) {
      antenna.restart(index);
    }
    together.forgetPeak();
  }

  /** The index up to which the streams have been searched. */
  long position() {
    return antennas[0].position();
  }

  /**
   * Searches the whole blocks before {@code limit}, and stops at the first with a find.
   *
   * @param guesses receives the likely indices of long training fields
   * @return whether there was a find
   */
  boolean search(long limit, Queue<Long> guesses) {
    for (PreambleDetector antenna : antennas) {
      antenna.lookAgain();
    }
    if (antennas.length == 1) {
      return offer(antennas[0].search(limit, limit), guesses);
    }
    boolean found = false;
    while (!found && position() + BLOCK <= limit) {
      long end = position() + BLOCK;
      double i = 0, q = 0;
      for (PreambleDetector antenna : antennas) {
        found |= offer(antenna.search(end, limit), guesses);
        i += antenna.shortCoherence().i();
        q += antenna.shortCoherence().q();
      }
      together.set(i, q, antennas.length);
      if (together.peakPassed(true)) {
        found |= offer(end - Coherence.HOLD_BLOCKS * BLOCK, guesses);
      }
    }
    return found;
  }

  private boolean offer(long guess, Queue<Long> guesses) {
    if (guess != PreambleDetector.NONE && (antennas.length == 1 || !guesses.contains(guess))) {
      guesses.add(guess);
    }
    return guess != PreambleDetector.NONE;
  }
}
