package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfTest {
  static final RecordingInfo INFO =
      new RecordingInfo(
          SampleFormat.parse("ci16_le"),
          2.5e6,
          915e6,
          Instant.parse("2024-01-02T03:04:05Z"),
          Map.of("scheme", "wifi"));

  @TempDir Path folder;

  private static byte[] meta(String global, String captures) {
    return ("{'annotations':[{'x:y':[{}]}],'global':{'core:datatype':'ci8'"
            + global
            + "},'captures':["
            + captures
            + "]}")
        .replace('\'', '"')
        .getBytes(StandardCharsets.UTF_8);
  }

  private Path pair(String global, String captures, String hex) throws IOException {
    Files.write(folder.resolve("a.sigmf-data"), HexFormat.of().parseHex(hex));
    return Files.write(folder.resolve("a.sigmf-meta"), meta(global, captures));
  }

  /** Two samples, a gap of eight, and two more. */
  static void writeExample(Path file) throws IOException {
    try (RecordingOutput out = new RecordingOutput(OutputName.of(file), INFO, false)) {
      RxBlock block = new RxBlock(2);
      block.samples().i()[1] = 0.5f;
      for (long first : new long[] {0, 10}) {
        block.filled(first, 2);
        out.write(block);
      }
      out.annotate(-1, 3, "wifi", new ObjectMapper().createObjectNode().put("crc_ok", true));
      out.commit();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.sigmf-meta", "a.b.sigmf-data", "a b.sigmf"})
  void whatIsWrittenReadsBackWithItsGaps(String name) throws IOException {
    Path file = folder.resolve(name);
    writeExample(file);
    Loaded loaded = Loaded.from(file);
    assertThat(loaded.info()).isEqualTo(INFO);
    assertThat(loaded.indexes()).containsExactly(0L, 1L, 10L, 11L);
    assertThat(loaded.values()).containsExactly(0f, 0f, 0.5f, 0f, 0f, 0f, 0.5f, 0f);
    assertThat(loaded.warnings()).isEmpty();
    assertThat(folder.toFile().list()).noneMatch(entry -> entry.startsWith("."));
  }

  @Test
  void annotationsUseTheDeclaredExtension() throws IOException {
    writeExample(folder.resolve("a.sigmf-meta"));
    JsonNode meta = new ObjectMapper().readTree(folder.resolve("a.sigmf-meta").toFile());
    assertThat(meta.at("/global/core:extensions/0").toString())
        .isEqualTo("{\"name\":\"coopsdr\",\"version\":\"1.0.0\",\"optional\":true}");
    assertThat(meta.at("/annotations/0").toString())
        .isEqualTo(
            "{\"core:sample_start\":0,\"core:sample_count\":3,\"core:label\":\"wifi\",\"coopsdr:crc_ok\":true}");
  }

  @Test
  void anExistingHalfStopsThePairAndIsLeftAlone() throws IOException {
    Path meta = Files.writeString(folder.resolve("a.sigmf-meta"), "mine");
    assertThatThrownBy(() -> writeExample(meta)).hasMessageContaining("already exists");
    assertThat(meta).hasContent("mine");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void headersAndTrailersOfANonConformingDatasetAreSkipped() throws IOException {
    Files.write(
        folder.resolve("b.bin"), HexFormat.of().parseHex("7777774020" + "77" + "e0c0" + "777777"));
    Path file =
        pair(
            ",'core:dataset':'b.bin','core:trailing_bytes':3",
            "{'core:sample_start':0,'core:header_bytes':3},{'core:sample_start':1,'core:header_bytes':1}",
            "");
    assertThat(Loaded.from(file).values()).containsExactly(0.5f, 0.25f, -0.25f, -0.5f);
  }

  @Test
  void oneChannelOfSeveralHasToBeChosen() throws IOException {
    Path file = pair(",'core:num_channels':2", "", "00004020" + "0000e0c0");
    assertThatThrownBy(() -> Loaded.from(file)).hasMessageContaining("--channel");
    assertThat(Loaded.from(file, new ReadOptions(null, 2, null, List.of(), true)).values())
        .containsExactly(0.25f, 0.5f, -0.5f, -0.25f);
  }

  @Test
  void twoRealChannelsAreIAndQ() throws IOException {
    Path file =
        pair(",'core:datatype':'ri16_le','core:num_channels':2", "", "004000e0" + "00e00040");
    assertThat(Loaded.from(file).values()).containsExactly(0.5f, -0.25f, -0.25f, 0.5f);
  }

  @ParameterizedTest
  @CsvSource({
    ", 11, , 0, 11, 12",
    ", , 12, 0, 1, 12",
    "500, , 512, 0, 1, 12",
    "500, 3, 9, 0, 1, 7"
  })
  void anAbsentGlobalIndexHidesNoGap(Long first, Long second, Long third, long a, long b, long c)
      throws IOException {
    String capture = "{'core:sample_start':%d,'core:global_index':%d}";
    String captures =
        String.join(
            ",",
            capture.formatted(0, first),
            capture.formatted(1, second),
            capture.formatted(2, third));
    Path file = pair("", captures.replace(",'core:global_index':null", ""), "402040204020");
    assertThat(Loaded.from(file).indexes()).containsExactly(a, b, c);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024-01-02 03:04:05Z", "2024-01-02T04:04:05+0100"})
  void aTimeMayBeSpeltAsScriptsPrintIt(String time) throws IOException {
    Path file = pair("", "{'core:sample_start':0,'core:datetime':'" + time + "'}", "4020");
    assertThat(Loaded.from(file).info().startTime()).isEqualTo(INFO.startTime());
  }

  @Test
  void aWrongHashIsAWarning() throws IOException {
    assertThat(Loaded.from(pair(",'core:sha512':'00'", "", "4020")).warnings())
        .singleElement()
        .asString()
        .contains("core:sha512");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        ",'core:datatype':'ri16_le' | real-valued",
        ",'core:datatype':'cq9' | unknown sample type",
        ",'core:dataset':'../b.bin' | bare file name",
        ",'core:metadata_only':true | metadata_only",
        ",'core:version':'2.0.0' | version 1",
        ",'core:sample_rate':-1 | positive",
        ",'core:num_channels':1e9 | from 0 to 1024",
        ",'core:extensions':[{'name':'packed','version':'1','optional':false}] | extension 'packed'",
        ",, | not JSON at line 1"
      })
  void unusableMetadataIsRefusedWithTheReason(String global, String reason) throws IOException {
    Path file = pair(global, "", "4020");
    assertThatThrownBy(() -> Loaded.from(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void deepNestingIsRefused() throws IOException {
    Path file = pair(",'x:y':" + "[".repeat(100_000), "", "4020");
    assertThatThrownBy(() -> Loaded.from(file)).hasMessageContaining("nests more than 64");
  }

  @Test
  void anArchiveOfSeveralNeedsAMemberAndMayBeCutShort() throws IOException {
    Path file = folder.resolve("two.sigmf");
    try (var tar = new TarArchiveOutputStream(Files.newOutputStream(file))) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (String name : List.of("a.sigmf-data", "a.sigmf-meta", "b.sigmf-meta", "b.sigmf-data")) {
        byte[] content =
            name.endsWith("meta") ? meta("", "") : new byte[name.startsWith("a") ? 6 : 4096];
        TarArchiveEntry entry = new TarArchiveEntry("long".repeat(30) + "/" + name);
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
    assertThatThrownBy(() -> Loaded.from(file)).hasMessageContaining("--member");
    assertThat(Loaded.from(file, new ReadOptions(null, null, "a", List.of(), false)).indexes())
        .hasSize(3);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 1024 - 96));
    Loaded cut = Loaded.from(file, new ReadOptions(null, null, "b", List.of(), false));
    assertThat(cut.indexes()).hasSize(2000);
    assertThat(cut.warnings()).singleElement().asString().contains("truncated");
  }
}
