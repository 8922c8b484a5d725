package io.coopsdr.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A file crosses a source, two relays and a destination on each simulated SoapySDR driver, with the
 * shipped configurations. The relays have no wire, and their crystals are 20 ppm apart.
 */
class SoapyLinkTest {
  /** "true" for all links, or a pattern for their names. */
  private static final String RUN_VARIABLE = "COOPSDR_RUN_SOAPY_LINKS";

  private static final String SLOWDOWN_PROPERTY = "coopsdr.soapy.slowdown";
  private static final String SLOWDOWN = System.getProperty(SLOWDOWN_PROPERTY, "1.5");
  private static final String CRYSTALS = " ppm:1=3 ppm:2=-10 ppm:3=10 ppm:4=-4 ppm:5=7 ppm:6=-5 ";
  private static final double UNTIMED = Double.POSITIVE_INFINITY;

  /** What a loaded machine needs, and a real bench does not. */
  private static final String PATIENT =
      "link.sample_rate=1M link.frame_bytes=500 soapy.lead=40ms schedule.lead=200ms";

  @TempDir Path folder;

  /** The drivers are those of units 1 and up. */
  record Link(
      String name,
      String file,
      String drivers,
      double mostSkewSamples,
      String settings,
      String options) {
    Link(String name, String file, String driver, double mostSkewSamples, String settings) {
      this(name, file, (driver + " ").repeat(4), mostSkewSamples, settings, "");
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static String devices(String arguments) {
    StringBuilder settings = new StringBuilder();
    int unit = 1;
    for (NodeId node : NodeId.all(2)) {
      settings.append(" soapy.%s.device=%s,serial=000%d".formatted(node.name(), arguments, unit++));
    }
    return settings.toString();
  }

  static Stream<Link> links() {
    String hackRfs =
        devices("driver=hackrf")
            + " soapy.destination.device=driver=rtlsdr soapy.send_gain=47 soapy.sample_rate=3M"
            + " soapy.relay1.send_device=driver=hackrf,serial=0005 schedule.lead=250ms"
            + " soapy.relay2.send_device=driver=hackrf,serial=0006 link.frame_bytes=2000";
    String twoWay = "link.two_way=true ";
    Pattern chosen = Pattern.compile(System.getenv(RUN_VARIABLE).replaceFirst("^true$", ""));
    return Stream.of(
            // The destination's first antenna hears nothing of use, so the second must do.
            new Link(
                "uhd, two antennas",
                "usrp-b210",
                "uhd ".repeat(4),
                2,
                "destination.antennas=2",
                "loss:1:4=100 loss:2:4=100 loss:3:4=100 second:4=-50"),
            new Link("lime", "limesdr", "lime", 2, ""),
            new Link(
                "bladerf, resampled",
                "bladerf",
                "bladerf ".repeat(4),
                2,
                "",
                "step:1=700000 step:2=450000"),
            new Link("remote", "usrp-b210", "uhd", 2, devices("driver=remote,remote:driver=uhd")),
            new Link("plutosdr", "pluto", "plutosdr", UNTIMED, "soapy.jitter=20ms"),
            new Link(
                "hackrf, rtlsdr",
                "pluto",
                "hackrf hackrf hackrf rtlsdr hackrf hackrf",
                UNTIMED,
                hackRfs,
                ""),
            new Link("two-way, lime", "limesdr", "lime", 2, twoWay),
            new Link(
                "two-way, plutosdr", "pluto", "plutosdr", UNTIMED, twoWay + "soapy.jitter=20ms"))
        .filter(link -> chosen.matcher(link.name()).find());
  }

  @AfterEach
  void restoreSpeed() {
    System.clearProperty(SLOWDOWN_PROPERTY);
  }

  @ParameterizedTest
  @MethodSource("links")
  @Timeout(300)
  @EnabledIfEnvironmentVariable(
      named = RUN_VARIABLE,
      matches = ".+",
      disabledReason = "the links take most of a minute; .ci/run has them")
  void aFileCrosses(Link link) throws Exception {
    StringBuilder options = new StringBuilder("slowdown=" + SLOWDOWN + CRYSTALS + link.options());
    int unit = 1;
    for (String driver : link.drivers().strip().split(" ", -1)) {
      options.append(" radio:%d=%s buffer:%d=2".formatted(unit, driver, unit));
      unit++;
    }
    SoapyProbe.plugIn(options.toString());
    System.setProperty(SLOWDOWN_PROPERTY, SLOWDOWN);
    byte[] data = new byte[5000];
    new Random(1).nextBytes(data);
    Config config =
        Config.load(Path.of("../hardware-configs", link.file() + ".toml"))
            .set(
                (PATIENT + " soapy.transmit=true source.repair=0.3 " + link.settings())
                    .strip()
                    .split(" +", -1))
            .with("source.send", Files.write(folder.resolve("data"), data).toString())
            .with("destination.output", folder.resolve("copy").toString());
    List<JsonNode> events = new CopyOnWriteArrayList<>();
    JsonNode summary = Demo.runOnThreads(config, running -> running.listen(events::add));

    assertThat(folder.resolve("copy")).hasBinaryContent(data);
    List<JsonNode> frames =
        events.stream().filter(event -> event.path("crc_ok").asBoolean()).toList();
    double[] skews =
        frames.stream()
            .map(frame -> frame.path("relays"))
            .filter(relays -> relays.size() == 2)
            .mapToDouble(relays -> Math.abs(delay(relays, 0) - delay(relays, 1)))
            .sorted()
            .toArray();
    assertThat(skews).as("frames with both relays").hasSizeGreaterThan(frames.size() / 2);
    System.out.printf(
        "%s: %d frames, %d with both relays, at most %.2f samples apart; %s late bursts%n",
        link, frames.size(), skews.length, skews[skews.length - 1], summary.path("late_bursts"));
    assertThat(skews[skews.length - 1]).isLessThanOrEqualTo(link.mostSkewSamples());
  }

  private static double delay(JsonNode relays, int n) {
    return relays.get(n).required("delay_samples").asDouble();
  }
}
