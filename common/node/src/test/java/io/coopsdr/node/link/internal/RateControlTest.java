package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.coopsdr.node.NodeId;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rate control on hard thresholds, which differ from the soft ones that it starts with. */
class RateControlTest {
  private static PaperLink saturated(String... settings) {
    PaperLink link = new PaperLink(7, settings);
    link.source = link.newEnd(NodeId.SOURCE, 10_000_000, 8000);
    return link;
  }

  private static double goodput(PaperLink link, double seconds) throws IOException {
    long before = link.destination.port().bytes;
    link.run(seconds);
    return 8 * (link.destination.port().bytes - before) / seconds;
  }

  private static double fading(double snrDb, String... settings) throws IOException {
    PaperLink link = saturated(settings);
    link.channel = link.blockFading(snrDb);
    link.run(2);
    return goodput(link, 12);
  }

  /** The fixed settings are better than their neighbours on this air. */
  @ParameterizedTest
  @CsvSource({"5, 12, 3", "15, 36, 7", "25, 54, 12"})
  void itComesNearTheBestFixedSetting(double snrDb, int rate, int mode) throws IOException {
    double fixed = fading(snrDb, "link.rate=" + rate, "link.mode=" + mode, "link.frame_bytes=4059");
    double adaptive = fading(snrDb);
    assertTrue(adaptive > 0.85 * fixed, adaptive + " against " + fixed);
  }

  @Test
  void itFallsBackInAFadeAndReturns() throws IOException {
    PaperLink link = saturated();
    link.channel = (from, to, seconds) -> seconds > 2 && seconds < 5 ? 7 : 28;
    link.run(1);
    double clear = goodput(link, 1);
    link.run(1.5);
    double faded = goodput(link, 1.5);
    link.run(1);
    double after = goodput(link, 1);
    String all = clear + " " + faded + " " + after;
    assertTrue(clear > 2.3e6 && faded > 0.6e6 && after > 0.95 * clear, all);
  }

  @ParameterizedTest
  @ValueSource(doubles = {6, 12, 16.5})
  void itHoldsStillOnASteadyLink(double snrDb) throws IOException {
    PaperLink link = saturated();
    link.channel = (from, to, seconds) -> snrDb + 0.2 * link.random.nextGaussian();
    link.run(4);
    int changes = 0;
    String last = "";
    for (int n = 0; n < 100; n++) {
      link.run(0.1);
      String setting = link.source.status().path("rate") + "/" + link.source.status().path("mode");
      changes += n > 0 && !setting.equals(last) ? 1 : 0;
      last = setting;
    }
    assertTrue(changes <= 6, changes + " changes in ten seconds");
  }

  @Test
  void itMakesDoWithOneRelay() throws IOException {
    PaperLink link = saturated();
    link.channel =
        (from, to, seconds) ->
            seconds > 1 && from.equals(NodeId.relay(2)) ? -40 : from.isRelay() ? 13 : 25;
    link.run(2.5);
    double alone = goodput(link, 3);
    assertTrue(alone > 1.6e6, alone + " b/s");
  }
}
