package io.coopsdr.phy.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Options;

/** Channels that change within a segment. */
class MotionTest {
  private static final String LINK = "--frame-bytes 300 --rays 0,1.4,3 ";

  @EveryScheme
  void followsPathsThatFadeFasterThanThePilotsCome(String scheme) {
    assertThat(lost(scheme, 2, "--doppler 800")).isLessThan(2);
  }

  @EveryScheme
  void followsALoneRelaysPhaseNoise(String scheme) {
    assertThat(lost(scheme, 1, "--linewidth 300")).isLessThan(2);
  }

  private static long lost(String scheme, int relays, String motion) {
    ErrorCounts counts = new ErrorCounts();
    new AirModel(
            new AirConfig(Schemes.named(scheme), relays),
            Options.parse(AirModel.OPTIONS, LINK + motion))
        .run(25, 1, 10, counts);
    return counts.frameErrors();
  }
}
