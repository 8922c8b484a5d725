package io.coopsdr.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.CommandRun;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports from run folders of format version 1, which are written here field by field. */
class ReportTest {
  @TempDir Path folder;

  private Path save(String name, String label, int snrDb, int lost) throws IOException {
    ObjectNode manifest =
        new ObjectMapper().createObjectNode().put("format", "coopsdr-run").put("version", 1);
    if (!label.isEmpty()) {
      manifest.put("label", label).putObject("variables").put("snr", Integer.toString(snrDb));
    }
    manifest.putObject("summary").put("frames_sent", 1000).put("frames_delivered", 1000 - lost);
    Path run = Files.createDirectories(folder.resolve("runs").resolve(name));
    Files.writeString(
        run.resolve("config.toml"), "[channel]\nsnr = " + snrDb + "\nfading = 'rician'\n");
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

  @Test
  void thresholdsAndIntervalsAreRight() throws IOException {
    save("a", "one", 20, 10);
    save("b", "one", 0, 1000);
    save("c", "two", 0, 1000);
    save("d", "two", 10, 10);
    save("e", "two", 20, 0);
    // A decade in 10 dB against a decade in 5; Wilson's interval for 10 of 1000 is from a table.
    assertThat(page("").replaceAll("<[^>]*>", " ").replaceAll(" +", " "))
        .contains("one 10.0 dB 20.0 dB", "two 5.0 dB +5.0 dB 10.0 dB +10.0 dB")
        .contains("0.01 0.0054 to 0.018", "no Rician fading");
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
