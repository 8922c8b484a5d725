package io.coopsdr.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.Main;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.RunningLink;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A user's visit to the running demo, in a real browser. */
@Timeout(240)
class DashboardBrowserTest {
  private static final String DELIVERED = number("#frames-delivered");

  @Test
  void aRelayIsSwitchedOffAndFramesKeepArriving(@TempDir Path profile) throws Exception {
    Path chromium = chromium();
    StringWriter printed = new StringWriter();
    Thread demo = new Thread(() -> runDemo(new PrintWriter(printed, true)));
    demo.start();
    try (Browser browser = new Browser(chromium, profile)) {
      browser.open(awaitAddress(printed, demo));
      browser.await(DELIVERED + " > 0 && " + text("#goodput") + ".endsWith('b/s')");
      browser.await(number("#link-relay2-destination text") + " > 15");
      browser.await(number("#link-source-relay2 text") + " > 15");
      browser.await(text("#relay2 .state") + " === 'forwarding'");
      browser.await(hasInk("#constellation") + " && " + hasInk("#waterfall"));

      browser.click("[name='relay.relay2.enabled']", 0.5);
      browser.await(text("#relay2 .state") + " === 'switched off'");
      browser.await("document.querySelector('#link-relay2-destination.idle')");
      awaitMoreFrames(browser);
      assertThat(browser.evaluate(text("#relay2 .delay")).asText()).isEqualTo("–");

      browser.click("[name='channel.relay1-destination.snr']", 0.97);
      browser.await(number("#link-relay1-destination text") + " > 27");

      browser.click("#schemes [value='stfbc']", 0.5);
      browser.await("document.querySelector('#schemes [aria-pressed=true]').value === 'stfbc'");
      awaitMoreFrames(browser);
      browser.evaluate("mode.value = 3; mode.dispatchEvent(new Event('input'))");
      browser.await(
          "fetch('state?after=0').then((r) => r.json()).then((s) => { window.heard ||="
              + " s.events.some((e) => e.node === 'destination' && e.mode === 3); }) && window.heard");
      awaitMoreFrames(browser);
      assertThat(browser.evaluate(text("#mode :checked")).asText()).startsWith("Mode 3: ");
      assertThat(browser.errors).isEmpty();
    } finally {
      demo.interrupt();
      demo.join();
    }
  }

  /**
   * Each second, 100 frames of 1000 bytes of a file whose bytes count as delivered only at its end.
   */
  @Test
  void aFileShowsItsProgressAndGoodput(@TempDir Path profile) throws Exception {
    List<Consumer<ObjectNode>> listeners = new ArrayList<>();
    RunningLink link = staged(Config.defaults(), listeners);
    try (Browser browser = new Browser(chromium(), profile);
        Dashboard dashboard = new Dashboard(link, "destination")) {
      browser.open(dashboard.address());
      browser.await(text("#connection") + " === 'live'");
      String shown = text("#goodput") + " + ' ' + " + text("#file-share");
      String seen = "";
      for (int n = 0; n < 600 && !seen.equals("800 kb/s 40%"); n++) {
        int frames = 40_000 + n;
        ObjectNode status =
            JsonLines.event("status").put("node", "destination").put("seconds", frames / 100.0);
        status.put("frames_delivered", frames).put("frames_lost", 0).put("bytes_delivered", 0);
        status
            .putObject("file")
            .put("bytes", 100_000_000)
            .put("frames_needed", 100_000)
            .put("frames_stored", frames);
        status.putArray("spectrum_db").add(-50).add(-50);
        listeners.forEach(listener -> listener.accept(status));
        Thread.sleep(100);
        seen = browser.evaluate(shown).asText();
      }
      assertThat(seen).isEqualTo("800 kb/s 40%");
      assertThat(browser.errors).isEmpty();
    }
  }

  /** Each second, 125 kB go forward and 5 kB come back. */
  @Test
  void aTwoWayLinkShowsEachDirectionAndItsRoundTrip(@TempDir Path profile) throws Exception {
    List<Consumer<ObjectNode>> listeners = new ArrayList<>();
    RunningLink link = staged(Config.defaults().set("link.two_way=true"), listeners);
    try (Browser browser = new Browser(chromium(), profile);
        Dashboard dashboard = new Dashboard(link, Dashboard.DEMO)) {
      browser.open(dashboard.address());
      String shown =
          "['goodput', 'return-goodput', 'round-trip', 'retransmissions']"
              + ".map((id) => document.getElementById(id)?.innerText).join()";
      String expected = "1 Mb/s,40 kb/s,72 ms,6";
      String seen = "";
      for (int n = 0; n < 600 && !seen.equals(expected); n++) {
        for (String end : List.of("source", "destination")) {
          ObjectNode status = JsonLines.event("status").put("node", end).put("seconds", n / 10.0);
          status.put("bytes_delivered", n * (end.equals("source") ? 500 : 12_500));
          status.put("connected", true).put("frames_delivered", n).put("retransmissions", 3);
          status.put("round_trip_ms", 72.2).put("mode", 9).put("return_mode", 4).put("rate", 48);
          status.putArray("spectrum_db").add(-50).add(-50);
          listeners.forEach(listener -> listener.accept(status));
        }
        Thread.sleep(100);
        seen = browser.evaluate(shown).asText();
      }
      assertThat(seen).isEqualTo(expected);
      browser.await("document.querySelectorAll('#two-way canvas').length === 2");
      browser.await("document.getElementById('mode').value === 'auto'");
      assertThat(browser.errors).isEmpty();
    }
  }

  /** A link whose events the test makes up. */
  private static RunningLink staged(Config config, List<Consumer<ObjectNode>> listeners) {
    return new RunningLink() {
      @Override
      public Config config() {
        return config;
      }

      @Override
      public void listen(Consumer<ObjectNode> listener) {
        listeners.add(listener);
      }

      @Override
      public void change(String... assignments) {}
    };
  }

  private static Path chromium() {
    Optional<Path> chromium = Browser.findChromium();
    assumeTrue(
        chromium.isPresent() || "true".equals(System.getenv("COOPSDR_REQUIRE_ALL_TESTS")),
        "needs chromium on the PATH");
    return chromium.orElseThrow();
  }

  private static void runDemo(PrintWriter out) {
    Program.commandLine(Main.class)
        .setOut(out)
        .setErr(out)
        .execute("demo", "--frames", "0", "--sample-rate", "1M", "--set", "schedule.warm_up=0");
  }

  private static String awaitAddress(StringWriter printed, Thread demo) throws Exception {
    while (true) {
      Matcher address = Pattern.compile("http://\\S+/").matcher(printed.toString());
      if (address.find()) {
        return address.group();
      }
      assertThat(demo.isAlive()).as(printed.toString()).isTrue();
      Thread.sleep(50);
    }
  }

  private static void awaitMoreFrames(Browser browser) throws Exception {
    browser.await(DELIVERED + " > 0 && (window.before = " + DELIVERED + ")");
    browser.await(DELIVERED + " > window.before + 30");
  }

  private static String text(String selector) {
    return "document.querySelector('" + selector + "').textContent";
  }

  private static String number(String selector) {
    return "parseFloat(" + text(selector) + ".replaceAll(',', ''))";
  }

  /** Whether a canvas has pixels of a strong colour, which its grid does not. */
  private static String hasInk(String selector) {
    return """
        ((c) => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(
          (red, n, all) => n %% 4 === 0 && all[n + 1] > red + 60))(document.querySelector('%s'))
        """
        .formatted(selector);
  }
}
