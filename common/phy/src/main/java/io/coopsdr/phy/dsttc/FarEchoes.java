package io.coopsdr.phy.dsttc;

import static io.coopsdr.phy.dsttc.LaneKernels.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The couplings that reach past the trellis, handled by min-sum belief propagation. Each is a term
 * −G·x·x′ of the log-likelihood, and tells each of its two symbols what the other one implies. The
 * trellis takes the sum of those messages as part of z. A belief is ½·ln P(+1)/P(−1).
 *
 * <p>Subtracting soft symbols instead stalls when two equally strong relays are nearly in phase.
 */
final class FarEchoes {
  /** The weakest echoes beyond this count are left as noise. */
  private static final int MAX_ECHOES = 64;

  /** Rounds over the echoes between two passes of the trellis. */
  private static final int ROUNDS = 2;

  /** After the first pass a message moves only this far towards its new value. */
  private static final float DAMPED_GAIN = 0.6f;

  /** The messages of one coupling, between x_k of one relay and x_(k−lag) of another. */
  static final class Echo {
    final int relays;
    final float[] toLater;
    final float[] toEarlier;

    /**
     * How much a symbol's whole belief outweighs the message that it had from this echo. Plain
     * belief propagation has 1; more relays make more short loops, and need more to settle.
     */
    final float firmness;

    int later;
    int earlier;
    int lag;

    Echo(int relays, int symbols) {
      this.relays = relays;
      firmness = 0.5f * (1 + relays);
      toLater = LaneKernels.rows(symbols);
      toEarlier = LaneKernels.rows(symbols);
    }
  }

  private final LaneKernels kernels;
  private final int relays;
  private final int dataPitch;
  private final int symbols;
  private final List<Echo> echoes = new ArrayList<>();
  private final float[] gram;
  private final float[] beliefs;

  /** The part of each belief that came from the trellis, and must not go back into it. */
  private final float[] fromTrellis;

  private int count;
  private int oldestLag;
  private int newestLag;

  FarEchoes(LaneKernels kernels, int relays, int dataBits, int symbols) {
    dataPitch = dataBits * LANES;
    this.kernels = kernels;
    this.relays = relays;
    this.symbols = symbols;
    gram = LaneKernels.rows(relays * TurningCoupling.MAX_LAG * relays);
    beliefs = LaneKernels.rows(symbols * relays);
    fromTrellis = beliefs.clone();
  }

  /** Picks the echoes from further than {@code lags}, and lets them act on {@code matched}. */
  void start(LeakageProfile leakage, int lags, Coupling coupling, float[] matched) {
    double least = LeakageProfile.NEGLIGIBLE_HARM;
    while (!pick(leakage, lags, least)) {
      least *= 1.5;
    }
    for (int i = 0; i < count; i++) {
      Arrays.fill(echoes.get(i).toLater, 0);
      Arrays.fill(echoes.get(i).toEarlier, 0);
    }
    Arrays.fill(fromTrellis, 0);
    System.arraycopy(matched, 0, beliefs, 0, beliefs.length);
    exchange(coupling, 1, matched);
  }

  /**
   * Takes in a pass of the trellis, and renews the messages in {@code matched}.
   *
   * @param answers for each step, ln P(1)/P(0) of the data bits and then of each relay's bit
   * @return whether the echoes overturned any symbol, so that another pass is worth while
   */
  boolean update(float[] answers, Coupling coupling, float[] matched) {
    int pitch = relays * LANES;
    for (int step = 0; step < symbols; step++) {
      System.arraycopy(
          answers, step * (pitch + dataPitch) + dataPitch, beliefs, step * pitch, pitch);
    }
    for (int i = 0; i < beliefs.length; i++) {
      beliefs[i] *= -0.5f;
      fromTrellis[i] = beliefs[i] - matched[i];
    }
    exchange(coupling, DAMPED_GAIN, matched);
    for (int step = 0; step < symbols; step++) {
      for (int i = 0; i < pitch; i++) {
        if (beliefs[step * pitch + i] * answers[step * (pitch + dataPitch) + dataPitch + i] > 0) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean pick(LeakageProfile leakage, int lags, double leastHarm) {
    count = 0;
    oldestLag = lags + 1;
    newestLag = TurningCoupling.MAX_LAG;
    for (int lag = lags + 1; lag <= TurningCoupling.MAX_LAG; lag++) {
      for (int pair = 0; pair < relays * relays; pair++) {
        if (leakage.harm(pair / relays, lag, pair % relays) >= leastHarm) {
          if (count == MAX_ECHOES) {
            return false;
          } else if (count == echoes.size()) {
            echoes.add(new Echo(relays, symbols));
          }
          Echo echo = echoes.get(count++);
          echo.later = pair / relays;
          echo.earlier = pair % relays;
          echo.lag = lag;
          oldestLag = lag;
          newestLag = Math.min(newestLag, lag);
        }
      }
    }
    return true;
  }

  private void exchange(Coupling coupling, float gain, float[] matched) {
    int lagCount = oldestLag - newestLag + 1;
    for (int round = 0; round < ROUNDS && count > 0; round++) {
      for (int first = 0, end; first < symbols; first = end) {
        end = first + Math.min(symbols - first, coupling.blockSteps());
        coupling.fill((first + end - 1) / 2.0, oldestLag, newestLag, gram);
        for (int i = 0; i < count; i++) {
          Echo echo = echoes.get(i);
          int row = (echo.later * lagCount + oldestLag - echo.lag) * relays + echo.earlier;
          kernels.exchange(echo, gram, row, gain, beliefs, Math.max(first, echo.lag), end);
        }
      }
    }
    for (int i = 0; i < beliefs.length; i++) {
      matched[i] = beliefs[i] - fromTrellis[i];
    }
  }
}
