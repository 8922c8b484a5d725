package io.coopsdr.radio.internal.soapy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimestampsTest {
  private static final double RATE_HZ = 1.92e6;

  /** As from a GPS clock, where a double no longer holds single nanoseconds. */
  private static final long EPOCH_NANOS = 1_800_000_000_000_000_000L;

  private final Timestamps stamps = new Timestamps(RATE_HZ);

  private static long nanos(long tick) {
    return EPOCH_NANOS + Math.round(tick * 1e9 / RATE_HZ);
  }

  private long read(long tick, long index) {
    return stamps.lostBefore(nanos(tick), index, 5000);
  }

  @Test
  void roundedStampsNeverLookLikeALoss() {
    for (long index = 0; index < 20_000_000; index += 1021) {
      assertThat(read(index, index)).isZero();
    }
    assertThat(stamps.jumps()).isZero();
    assertThat(stamps.nanosOf(20_100_001) - nanos(20_100_001)).isBetween(-1L, 1L);
    assertThat(stamps.indexOf(nanos(20_100_001))).isEqualTo(20_100_001);
  }

  @Test
  void aStepThatTheTimeAllowsIsALossAndAnyOtherAJump() {
    read(0, 0);
    read(100, 100);
    assertThat(read(977, 200)).isEqualTo(777);
    assertThat(read(1077, 1077)).isZero();
    assertThat(read(900_000, 1177) + read(900_100, 1277)).isZero();
    assertThat(stamps.indexOf(nanos(900_200))).isEqualTo(1377);
    assertThat(read(50, 1377) + read(150, 1477)).isZero();
    assertThat(stamps.jumps()).isEqualTo(2);
  }

  @Test
  void oneWildStampChangesNothing() {
    read(0, 0);
    read(100, 100);
    assertThat(read(-3000, 200)).isZero();
    assertThat(stamps.indexOf(nanos(5000))).isEqualTo(5000);
    assertThat(read(300, 300) + stamps.jumps()).isZero();
  }

  @Test
  void stampsThatStandStillAreNeverTrusted() {
    for (long index = 0; index < 1000; index += 100) {
      assertThat(read(0, index)).isZero();
    }
    assertThat(stamps.areTrusted()).isFalse();
  }
}
