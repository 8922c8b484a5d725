package io.coopsdr.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Runs the pacer on a made-up wall clock. */
class PacerTest {
  private static final long MILLI = 1_000_000;

  private final Pacer pacer = new Pacer(2.0 * MILLI, 0);
  private long now;

  @Test
  void lateTimersDoNotAddUp() {
    run(1000, 900_000);
    assertThat(now).isEqualTo(2000 * MILLI + 900_000);
  }

  @Test
  void aHoldUpIsCaughtUpAtTwiceRealTime() {
    now = 250 * MILLI;
    run(100, 0);
    assertThat(now).isCloseTo(350 * MILLI, within(2 * MILLI));
    run(400, 0);
    assertThat(now).isEqualTo(1000 * MILLI);
    assertThat(pacer.behindSeconds(now)).isZero();
  }

  @Test
  void aLongHoldUpIsWrittenOffAndReported() {
    now = 5000 * MILLI;
    run(100, 0);
    assertThat(now).isCloseTo(5200 * MILLI, within(2 * MILLI));
    assertThat(pacer.behindSeconds(now)).isCloseTo(5, within(0.01));
  }

  private void run(int blocks, long timerErrorNanos) {
    for (int n = 0; n < blocks; n++) {
      now += pacer.nextDelayNanos(now) + timerErrorNanos;
    }
  }
}
