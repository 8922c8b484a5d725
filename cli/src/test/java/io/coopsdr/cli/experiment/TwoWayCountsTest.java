package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.ErrorRate;
import io.coopsdr.node.config.Config;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

class TwoWayCountsTest {
  private static final int FRAMES = 40_000;

  /** The numbers start after some calls, and wrap at 15 bits. */
  private static ErrorRate rate(IntPredicate lost) {
    ObjectNode summary = JsonNodeFactory.instance.objectNode().put("frames_sent", FRAMES);
    summary.put("frames_delivered", FRAMES - FRAMES / 20);
    Counts counts =
        new Counts(summary, Config.defaults().set("link.two_way=true", "channel.doppler=1"));
    for (int n = 0; n < FRAMES; n++) {
      counts.addLogged(
          summary.objectNode().put("crc_ok", !lost.test(n)).put("sequence", (n + 7) % 32768));
    }
    counts.endLog();
    return counts.frameErrorRate().orElseThrow();
  }

  @Test
  void lossesInOneLongFadeGiveAWideIntervalAndScatteredOnesANarrowOne() {
    assertThat(rate(n -> n / 2000 == 18).high()).isGreaterThan(0.12);
    assertThat(
            rate(n -> n % 40 == 10 || (n % 20 == 5 && n / 100 % 2 == 0 && n != 5) || n == 3001)
                .high())
        .isBetween(0.05, 0.06);
  }
}
