package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.CommandRun;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports from run folders of format version 1, which are written here field by field. */
class ReportTest {
  @TempDir Path folder;

  private Path save(String name, String label, int snrDb, int lost) throws IOException {
    return save(name, label, snrDb, lost, "");
  }

  private Path save(String name, String label, int snrDb, int lost, String toml)
      throws IOException {
    ObjectNode manifest =
        new ObjectMapper().createObjectNode().put("format", "coopsdr-run").put("version", 1);
    if (!label.isEmpty()) {
      manifest.put("label", label).putObject("variables").put("snr", Integer.toString(snrDb));
    }
    manifest.putObject("summary").put("frames_sent", 1000).put("frames_delivered", 1000 - lost);
    Path run = Files.createDirectories(folder.resolve("runs").resolve(name));
    String hop = toml.contains("relays = 0") ? "source" : "relays";
    String swept = "[channel." + hop + "-destination]\nsnr = %d\n[channel]\n";
    String snr = (label.isEmpty() ? "[channel]\nsnr = %d\n" : swept).formatted(snrDb);
    Files.writeString(run.resolve("config.toml"), snr + "fading = 'rician'\n" + toml);
    Files.writeString(
        run.resolve("frames.jsonl"),
        "{\"crc_ok\":false,\"snr_db\":3,\"relays\":[{\"id\":2,\"snr_db\":3}]}\n");
    return Files.writeString(run.resolve("run.json"), manifest.toString());
  }

  private String page(String options) throws IOException {
    CommandRun run = CommandRun.of("report @runs -o @r.html --csv @r.csv " + options, folder);
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readString(folder.resolve("r.html"));
  }

  private String text(String options) throws IOException {
    return page(options)
        .replaceAll("(?s)<style>.*</style>|<pre>.*</pre>", "")
        .replaceAll("<[^>]*>", " ")
        .replaceAll(" +", " ");
  }

  private Experiment experiment(boolean perBit) throws IOException {
    return new Experiment(Run.findAll(List.of(folder.resolve("runs"))), null, perBit);
  }

  /** A curve that falls through 10% at this SNR, by a decade in 10 dB. */
  private void saveCurve(String label, int snrDb, String toml) throws IOException {
    save(label + 0, label, snrDb - 3, 200, toml);
    save(label + 1, label, snrDb + 3, 50, toml);
  }

  @Test
  void thresholdsHaveIntervalsOrAreWithheld() throws IOException {
    saveCurve("one", 10, "");
    saveCurve("two", 5, "");
    save("x", "one", 20, 10);
    save("y", "two", 15, 10);
    save("z", "two", 25, 1);
    // Wilson's intervals are 0.176 to 0.226 for 200 of 1000, and 0.038 to 0.065 for 50.
    assertThat(text(""))
        .contains(
            "one 10.0 dB 9.2 to 11.2 &ndash;",
            "two one 5.0 dB 4.2 to 6.2 +5.0 dB 3.5 to 6.5 15.0 dB")
        .contains("0.01 0.0054 to 0.018", "no Rician fading");
  }

  @Test
  void aGainIsOverASingleRelayOfTheSameScheme() throws IOException {
    saveCurve("a", 11, "[link]\nrelays = 1");
    saveCurve("b", 4, "[link]\nscheme = 'dsttc'");
    assertThat(text("")).contains("b, DSTTC 4.0 dB").doesNotContain("+7.0 dB");
    saveCurve("c", 7, "[link]\nscheme = 'dsttc'\nrelays = 1");
    assertThat(text("--force")).contains("b, DSTTC c, DSTTC 4.0 dB 3.2 to 5.2 +3.0 dB");
  }

  @Test
  void theAxisCountsPathLossAndOffersEbN0() throws IOException {
    Path run = save("a", "lossy", 20, 10, "path_loss = 7\n[link]\nrelays = 0\n").getParent();
    assertThat(experiment(false).x(new Run(run))).isEqualTo(13);
    // 802.11a at 12 Mb/s sends 1036 bytes in 174 symbols of 80 samples, after 400 of preamble.
    assertThat(experiment(true).x(new Run(run)))
        .isCloseTo(13 + 10 * Math.log10((174 * 80 + 400) / 8000.0), within(0.01));
    assertThat(page("--ebn0")).contains("against Eb/N0", "0.56 bit/sample");
    assertThat(Files.readString(folder.resolve("r.csv")))
        .contains("\"lossy\",20.0,", ",13.0,15.52");
  }

  @Test
  void savedRunsThatShareALabelAreStillTwoCurves() throws IOException {
    save("a", "x", 5, 10, "[link]\nrelays = 3");
    save("b", "x", 5, 90, "[link]\nrelays = 4");
    assertThat(experiment(false).curves().stream().map(Experiment.Curve::label))
        .containsExactly("x, link.relays 3", "x, link.relays 4");
  }

  @Test
  void aPointWithoutLossesIsDrawnBelowOneWithALoss() throws IOException {
    save("a", "worse", 5, 1);
    save("b", "better", 5, 0);
    String page = page("");
    assertThat(markerY(page, "better")).isGreaterThan(markerY(page, "worse") + 10);
  }

  private static double markerY(String page, String label) {
    Matcher mark = Pattern.compile("d='M\\S+ (\\S+) [^']*'><title>" + label).matcher(page);
    assertThat(mark.find()).isTrue();
    return Double.parseDouble(mark.group(1));
  }

  @Test
  void oneLongFadeIsNotFiftyIndependentLosses() throws IOException {
    Path run = save("a", "slow", 5, 50, "doppler = 1").getParent();
    Files.write(
        run.resolve("frames.jsonl"),
        IntStream.range(50, 1000)
            .mapToObj(n -> "{\"crc_ok\":true,\"sequence\":" + n + "}")
            .toList());
    // One stretch in twenty is lost, where 50 of 1000 would give 0.065 at most.
    assertThat(new Run(run).counts().frameErrorRate().orElseThrow().high()).isBetween(0.22, 0.25);
  }

  @Test
  void anOutputIsNotGivenAnotherFormatsOrAFoldersName() throws IOException {
    save("a", "", 5, 5);
    Map.of(
            "report @runs -o @fig.EPS", "writes HTML, PDF, SVG, PNG or MAT, not EPS",
            "report @runs -o @r.html --csv @r.xlsx", "writes CSV, not XLSX",
            "sim sf --csv @r.mat", "writes CSV, not MAT",
            "report @runs/ -o @out/", "out/ is a folder",
            "decode @runs/a/run.json -o @out/", "out/ is a folder")
        .forEach(
            (line, cause) -> {
              CommandRun run = CommandRun.of(line, folder);
              assertThat(run.status()).as(line).isEqualTo(2);
              assertThat(run.err()).contains(cause);
            });
    assertThat(folder.toFile().list()).containsExactly("runs");
  }

  @Test
  void aFigureComesWithItsPointsButNeverInPlaceOfAnotherTable() throws IOException {
    saveCurve("one", 10, "");
    saveCurve("two", 5, "");
    for (String name : List.of("fig.PDF", "fig.svg")) {
      CommandRun run = CommandRun.of("report @runs -o @" + name, folder);
      assertThat(run.err()).contains("The figure is").doesNotContain("warning");
    }
    assertThat(Files.readAllBytes(folder.resolve("fig.PDF"))).startsWith('%', 'P', 'D', 'F');
    assertThat(Files.readString(folder.resolve("fig.svg")))
        .contains(">SNR at the destination (dB)</text>", ">two</text>");
    assertThat(Files.readString(folder.resolve("fig.csv")))
        .hasLineCount(5)
        .contains("\"two\",8.0,\"8 dB\",0.05,0.038");

    Path table = Files.writeString(folder.resolve("r.csv"), "mine");
    assertThat(CommandRun.of("report @runs --force -o @r.svg", folder).err()).contains("is taken");
    assertThat(table).hasContent("mine");
  }

  @Test
  void everyFigureWithSomethingToShowIsWritten() throws IOException {
    saveCurve("one", 10, "");
    assertThat(CommandRun.of("report @runs --figures @out", folder).status()).isZero();
    assertThat(folder.resolve("out").toFile().list())
        .contains("fer.pdf", "fer.svg", "fer.csv", "goodput.pdf", "frames-2.svg")
        .doesNotContain("ber.pdf");
    assertThat(CommandRun.of("report @runs --figures @out", folder).err()).contains("exists");
    assertThat(CommandRun.of("report @runs --figure ber -o @b.pdf", folder).err())
        .contains("no figure 'ber'; --figure can be fer, goodput");
    assertThat(CommandRun.of("report @runs --figure-width 89 -o @b.pdf", folder).err())
        .contains("write it as 89mm");
  }

  /** 2000 rows, of which the report keeps some: 1 Mb/s one way, 80 kb/s back, and an outage. */
  @Test
  void aTwoWayRunIsDrawnOverTime() throws IOException {
    Path file = save("both", "", 10, 5).resolveSibling(Run.TIMELINE);
    Timeline timeline = new Timeline("demo");
    StringBuilder rows = new StringBuilder();
    for (int n = 0; n < 2000; n++) {
      ObjectNode source = new ObjectMapper().createObjectNode().put("node", "source");
      source.put("seconds", n / 5.0).put("bytes_delivered", 2000 * n).put("round_trip_ms", 70);
      assertThat(timeline.add(source)).isEmpty();
      ObjectNode destination = source.objectNode().put("node", "destination");
      destination.put("seconds", 3 + n / 5.0).put("bytes_delivered", 25_000 * n);
      rows.append(timeline.add(destination.put("connected", n < 1000)).orElseThrow()).append('\n');
    }
    Files.writeString(file, rows);
    assertThat(text("--figures @out")).contains("Over time: both", "Round trip (ms)");
    assertThat(Files.readAllLines(folder.resolve("out/traffic-1.csv")).stream().skip(1))
        .hasSizeBetween(600, 1200)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row.split(",", -1)[3]))
                    .isCloseTo(row.contains("forward") ? 1000 : 80, within(1e-3)));
    assertThat(Files.readAllLines(folder.resolve("out/round-trip-1.csv")).stream().skip(1))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(Double.parseDouble(row.split(",", -1)[1])).isLessThan(203));
    Files.writeString(file, "{\"seconds\": ");
    assertThat(CommandRun.of("report @runs -o @again.html", folder).err()).contains("is damaged");
  }

  @Test
  void usersTextStaysTextAndThePageFetchesNothing() throws IOException {
    save("a", "=1+1 <script>'{}\"", 5, 10);
    String page = page("--title </title><img>");
    String csv = Files.readString(folder.resolve("r.csv"));
    assertThat(csv).contains("\"'=1+1 <script>'{}\"\"\"");
    assertThat(page)
        .doesNotContain("<script", "<img", "<link", "src=", "url(", "href=\"http", "NaN")
        .contains("&lt;script&gt;&#39;{}&#34;")
        .contains(Base64.getEncoder().encodeToString(csv.getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void separateRunsArePlottedAgainstWhatDiffers() throws IOException {
    save("a", "", 5, 500);
    save("b", "", 15, 5);
    assertThat(page(""))
        .contains("Frame error rate against channel.snr", "Frame by frame: b", "relay 2");
  }

  @Test
  void impossibleCountsEndlessLinesAndClashingOutputsAreRefused() throws IOException {
    save("a", "", 5, 2000);
    assertThat(CommandRun.of("report @runs -o @r.html", folder).err()).contains("impossible");
    Files.writeString(
        save("a", "", 5, 5).resolveSibling("frames.jsonl"), "[" + "1,".repeat(40_000));
    assertThat(CommandRun.of("report @runs -o @r.html", folder).err()).contains("a line over");
    assertThat(CommandRun.of("report @runs --force -o @r --csv @r", folder).err())
        .contains("two outputs");
  }

  @Test
  void foldersThatAreNotRunsAreRefused() throws IOException {
    assertThat(CommandRun.of("report @ -o @r.html", folder).err())
        .contains("holds no finished run");
    Path manifest = save("a", "", 5, 500);
    Files.writeString(
        manifest, Files.readString(manifest).replace("\"version\":1", "\"version\":2"));
    assertThat(CommandRun.of("report @runs -o @r.html", folder).err())
        .contains("use a newer coopsdr");
    Files.writeString(manifest, "[".repeat(1000));
    CommandRun damaged = CommandRun.of("report @runs -o @r.html", folder);
    assertThat(damaged.status()).isEqualTo(2);
    assertThat(damaged.err()).contains("run.json is damaged");
  }
}
