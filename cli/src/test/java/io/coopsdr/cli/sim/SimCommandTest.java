package io.coopsdr.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.node.Program;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.Scheme;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Command;

class SimCommandTest {
  @Command(
      name = "coopsdr",
      subcommands = {SimCommand.class, FiguresCommand.class})
  static final class Root {}

  private record Outcome(int status, String out, String err) {}

  @TempDir Path folder;

  /** One relay on one path is BPSK in flat Rayleigh fading, whose error rate has a closed form. */
  @Test
  void jsonLinesBracketTheTheoreticalRate() throws IOException {
    Outcome outcome =
        run(
            "sim SF --relays 1 --subcarriers 8 --rays 0 --modulation bpsk --snr -3,0:5:5 --min-errors 0 --max-frames 1.5k --json --csv @a.csv");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    List<Double> snrs = new ArrayList<>();
    for (String line : outcome.out().lines().toList()) {
      JsonNode point = new ObjectMapper().readTree(line);
      snrs.add(point.get("snr_db").asDouble());
      double snr = Math.pow(10, point.get("snr_db").asDouble() / 10);
      double width = point.get("ber_high").asDouble() - point.get("ber_low").asDouble();
      assertThat(point.get("ber").asDouble())
          .isCloseTo((1 - Math.sqrt(snr / (1 + snr))) / 2, within(width));
      assertThat(width).isBetween(0.005, 0.03);
      assertThat(point.get("frames").asLong()).isEqualTo(1500);
    }
    assertThat(snrs).containsExactly(-3.0, 0.0, 5.0);
    assertThat(Files.readAllLines(folder.resolve("a.csv")))
        .hasSize(4)
        .first()
        .asString()
        .startsWith("snr_db,ber,");
  }

  @Test
  void airRunsTheRealReceiver() {
    Outcome outcome =
        run(
            "sim sf --air --frame-bytes 10 --carrier 433MHz --fading none --rays 0 --snr 25 --max-frames 1 --json");
    assertThat(outcome.out()).contains("\"frame_errors\":0,\"bits\":80,", "--carrier 433000000");
  }

  @Test
  void aCheckpointIsResumedAndNoOtherFileIsReplaced() throws IOException {
    String sim =
        "sim sf --subcarriers 8 --rays 0,2 --modulation bpsk --snr 0 --threads 1 --checkpoint ";
    Outcome first = run(sim + "@run.json"), second = run(sim + "@run.json");
    assertThat(second.err()).contains("Resuming");
    assertThat(second.out()).isEqualTo(first.out());
    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThat(run(sim + "@notes.txt --restart --force").status()).isEqualTo(Program.BAD_INPUT);
    assertThat(run("sim sf --csv @notes.txt").err()).contains("--force");
    assertThat(folder.resolve("notes.txt")).hasContent("mine");
  }

  @Test
  void badUsageNamesItsCause() {
    Map.of(
            "sim", "needs a scheme",
            "sim ofdm --snr 3", "'ofdm' is not a scheme",
            "sim sf --snr 1,x", "--snr",
            "sim sf --snr 0:0:9", "FIRST:STEP:LAST",
            "sim sf --snr 0:1e-9:9", "more than 1000",
            "sim sf --max-frames 0", "--max-frames",
            "sim sf --threads 0", "--threads",
            "sim sf --frame-bytes 9", "needs --air",
            "sim sf --modulation 8psk", "modulation",
            "figures sf-9", "sf-4")
        .forEach(
            (line, cause) -> {
              Outcome outcome = run(line);
              assertThat(outcome.status()).as(line).isEqualTo(Program.BAD_INPUT);
              assertThat(outcome.err()).as(line).contains(cause);
              assertThat(outcome.out()).as(line).isEmpty();
            });
  }

  @Test
  void figuresWritesAPictureAndItsData() throws IOException {
    Outcome outcome = run("figures sf-4 --max-frames 30 --output @out");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    String csv = Files.readString(folder.resolve("out/sf-4.csv"));
    Schemes.named("sf")
        .figures()
        .get(0)
        .curves()
        .forEach(curve -> assertThat(csv).contains(curve.label()));
    BufferedImage image = ImageIO.read(folder.resolve("out/sf-4.png").toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    assertThat(Arrays.stream(pixels).filter(pixel -> pixel == 0xffcc79a7).count())
        .as("pixels of the fourth curve")
        .isGreaterThan(100);
    assertThat(run("figures sf-4 --output @out").err()).contains("already exists");
  }

  @Test
  void everyCurveHasALabelOfItsOwn() {
    for (Scheme scheme : Schemes.all()) {
      scheme
          .figures()
          .forEach(
              figure ->
                  assertThat(figure.curves())
                      .extracting(Figure.Curve::label)
                      .doesNotHaveDuplicates());
    }
  }

  /** A word that starts with @ is a file in the test's folder, where the checkpoint goes too. */
  private Outcome run(String line) {
    String extra =
        line.contains("--checkpoint") || !line.contains(" --") ? "" : " --checkpoint @default.json";
    String[] words =
        Stream.of((line + extra).split(" "))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    StringWriter out = new StringWriter(), err = new StringWriter();
    int status =
        Program.commandLine(new Root())
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(words);
    return new Outcome(status, out.toString(), err.toString());
  }
}
