package io.coopsdr.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.cli.CommandRun;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.recording.SampleFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.DigestUtils;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FileCommandsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A 100-byte body at 12 Mb/s, and the default gap. */
  private static final int FRAME_PERIOD = 400 + 24 * 80 + 1000;

  @TempDir Path folder;
  private final byte[] data = new byte[250];

  @BeforeEach
  void writeInput() throws IOException {
    new Random(1).nextBytes(data);
    Files.write(folder.resolve("data"), data);
  }

  private CommandRun run(String line) {
    return CommandRun.of(line, folder);
  }

  private IqBuffer wifiSamples() throws IOException {
    assertThat(run("encode --scheme wifi --frame-bytes 100 @data @w.cf32").err()).isEmpty();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("w.cf32")));
    IqBuffer samples = new IqBuffer(bytes.limit() / 8);
    SampleFormat.CF32_LE.decode(bytes, 0, samples, 0, samples.length());
    return samples;
  }

  private void save(String name, String type, IqBuffer samples) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(samples.length() * SampleFormat.parse(type).bytesPerSample());
    SampleFormat.parse(type).encode(samples, 0, samples.length(), bytes);
    Files.write(folder.resolve(name), bytes.array());
  }

  static Iterable<String> waveforms() {
    return new WaveformOptions.Names();
  }

  @ParameterizedTest
  @MethodSource("waveforms")
  void sigmfDecodesWithNoOptionsUpToItsLastSample(String scheme) throws IOException {
    assertThat(
            run("encode --scheme " + scheme + " --id 2 --gap 0 --frame-bytes 100 @data @a.sigmf")
                .err())
        .isEmpty();
    CommandRun result = run("decode --json --output @copy @a.sigmf");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(folder.resolve("copy")).hasBinaryContent(data);
    JsonNode last = result.lines().get(2);
    if (scheme.equals("wifi")) {
      assertThat(last.path("length").asInt()).isEqualTo(50 + 36);
      assertThat(last.path("rate_mbps").asInt()).isEqualTo(12);
    } else {
      assertThat(last.path("sha256").asText())
          .isEqualTo(DigestUtils.sha256Hex(Arrays.copyOfRange(data, 200, 250)));
      assertThat(last.at("/relays/0/id").asInt()).isEqualTo(2);
    }
  }

  @Test
  void anEmptyFileMakesTheRoundTrip() throws IOException {
    Files.write(folder.resolve("data"), new byte[0]);
    run("encode --scheme sf --no-outer-code --relays 3 @data @a.cs8");
    assertThat(
            run("decode --scheme SF --no-outer-code --relays 3 --max-skew 1ms -o @copy @a.cs8")
                .status())
        .isZero();
    assertThat(folder.resolve("copy")).isEmptyFile();
  }

  @Test
  void aFailedFrameIsPrintedFlaggedAndCountedAsMissing() throws IOException {
    IqBuffer samples = wifiSamples();
    samples.clear(FRAME_PERIOD + 1000, 400);
    save("b.cf32", "cf32", samples);
    CommandRun result =
        run("decode --json -o @copy --pcap @b.pcap --channels @h.csv --sigmf @notes @b.cf32");
    assertThat(result.lines())
        .map(frame -> frame.path("crc_ok").asBoolean())
        .containsExactly(true, false, true);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("lacks 1 of 3 frames");
    assertThat(folder.resolve("copy")).hasSize(150);

    ByteBuffer pcap =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("b.pcap")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(pcap.getInt(20)).isEqualTo(127);
    int second = 24 + 16 + pcap.getInt(24 + 8);
    assertThat(pcap.getInt(second + 4)).isEqualTo(FRAME_PERIOD * 500);
    assertThat(pcap.get(second + 16 + 16)).isEqualTo((byte) 0x50);

    assertThat(Files.readAllLines(folder.resolve("h.csv"))).hasSize(1 + 3 * 64);
    assertThat(JSON.readTree(folder.resolve("notes.sigmf-meta").toFile()).findValues("core:label"))
        .map(JsonNode::asText)
        .containsExactly("wifi", "wifi, bad CRC", "wifi");
    assertThat(folder.resolve("notes.sigmf-data")).hasSameBinaryContentAs(folder.resolve("b.cf32"));
  }

  @Test
  void aFrameThatOnlyALateRelayBringsIsWrittenInItsPlace() throws IOException {
    run("encode --scheme sf --frame-bytes 50 --id 1 @data @1.cf32");
    run("encode --scheme sf --frame-bytes 50 --id 2 @data @2.cf32");
    byte[] early = Files.readAllBytes(folder.resolve("1.cf32"));
    Arrays.fill(early, early.length / 5, 2 * early.length / 5, (byte) 0);
    Path sum = Files.write(folder.resolve("sum.cf32"), early);
    assertThat(run("decode --scheme sf -o @part @sum.cf32").err()).contains("lacks 1 of 5");
    Files.write(sum, Files.readAllBytes(folder.resolve("2.cf32")), StandardOpenOption.APPEND);
    CommandRun result = run("decode --scheme sf -o @copy @sum.cf32");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(folder.resolve("copy")).hasBinaryContent(data);
  }

  @Test
  void neitherHalfOfASigmfInputIsReplaced() {
    run("encode --scheme wifi @data @a.sigmf-meta");
    for (String output : List.of("-o @a.sigmf-data", "--sigmf @a")) {
      assertThat(run("decode --force " + output + " @a").err()).contains("the recording itself");
    }
    assertThat(run("decode @a.cf32").status()).isEqualTo(2);
    assertThat(run("decode --sample-rate 8M @a").err()).contains("recording runs at 2 MHz");
  }

  @Test
  void channelEstimatesShowTheGainThatWasApplied() throws IOException {
    run("encode --scheme sf @data @a.cf32");
    run("decode --scheme sf --channels @h.jsonl @a.cf32");
    JsonNode row = JSON.readTree(Files.readAllLines(folder.resolve("h.jsonl")).get(0));
    assertThat(row.path("relay").asInt()).isEqualTo(1);
    double[] gains = JSON.convertValue(row.path("re"), double[].class);
    assertThat(gains[-row.path("first_index").asInt()])
        .isPositive()
        .isEqualTo(Arrays.stream(gains).max().orElseThrow());
  }

  @Test
  void aWiderRecordingIsTunedAndResampled() throws IOException {
    IqBuffer narrow = wifiSamples();
    IqBuffer wide = new IqBuffer(narrow.length() * 5 / 2);
    for (int n = 0; n < wide.length(); n++) {
      Complex sum = Complex.ZERO;
      for (int k = Math.max(0, n * 2 / 5 - 12);
          k < Math.min(narrow.length(), n * 2 / 5 + 12);
          k++) {
        double t = Math.PI * (n * 0.4 - k) + 1e-9;
        double weight = Math.sin(t) / t * Math.pow(Math.cos(t / 26), 2);
        sum = sum.add(new Complex(narrow.i()[k], narrow.q()[k]).multiply(weight));
      }
      sum = sum.multiply(new Complex(0, 2 * Math.PI * n * 1.203 / 5).exp());
      wide.i()[n] = (float) sum.getReal();
      wide.q()[n] = (float) sum.getImaginary();
    }
    String name = "gqrx_20240102_030405_915000000_5000000_fc.raw";
    save(name, "cf32", wide);
    assertThat(run("decode @" + name).err())
        .contains("1.2 MHz from the centre")
        .contains("near 2 MHz");
    List<JsonNode> frames =
        run("decode --json --sample-rate 2M --frequency 916.2MHz @" + name).lines();
    assertThat(frames).hasSize(3).allMatch(frame -> frame.path("crc_ok").asBoolean());
    assertThat(frames.get(1).path("start").asDouble()).isCloseTo(2.5 * FRAME_PERIOD, within(5.0));
    assertThat(frames.get(1).path("cfo_hz").asDouble()).isCloseTo(3000, within(20.0));
  }

  private String hintFor(String type, Consumer<IqBuffer> change, IqBuffer samples)
      throws IOException {
    change.accept(samples);
    save("bad.cf32", type, samples);
    CommandRun result = run("decode @bad.cf32");
    assertThat(result.status()).isZero();
    return result.err();
  }

  @Test
  void hintsSayWhyNothingDecodes() throws IOException {
    IqBuffer samples = wifiSamples();
    assertThat(hintFor("cf64", x -> {}, samples)).contains("--format cf64_le");
    assertThat(hintFor("cf32", x -> {}, new IqBuffer(samples.q(), samples.i())))
        .contains("--swap-iq");
    assertThat(run("decode --swap-iq @bad.cf32").err()).startsWith("3 good");
    assertThat(hintFor("cf32", x -> Arrays.fill(x.q(), 0), samples)).contains("real-valued");
    assertThat(hintFor("cf32", x -> fillWithNoise(x, 99), samples)).contains("noise alone");
    assertThat(hintFor("cf32", x -> fillWithNoise(x, 1), samples)).contains("clipping");
    run("encode --scheme sf @data @sf.cf32");
    assertThat(run("decode @sf.cf32").err()).contains("pass --scheme sf");
    assertThat(run("decode --scheme stfbc @sf.cf32").err()).containsPattern("heard .*sf");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, one value apart, --swap-iq --shift-q 1",
    "0, 1, Q is a sample ahead of I, --shift-q -1"
  })
  void aWrongPairingIsNamedWithItsCure(int firstValue, int qAhead, String fault, String cure)
      throws IOException {
    run("encode --scheme wifi --rate 24 @data @w.cs16");
    short[] values = new short[(int) Files.size(folder.resolve("w.cs16")) / 2];
    ByteBuffer.wrap(Files.readAllBytes(folder.resolve("w.cs16"))).asShortBuffer().get(values);
    ByteBuffer bytes = ByteBuffer.allocate(2 * values.length + 400).position(400);
    for (int n = firstValue; n < values.length - 2 + firstValue; n++) {
      bytes.putShort(values[n + 2 * qAhead * (n % 2)]);
    }
    Files.write(folder.resolve("bad.cs16"), bytes.array());
    for (String tuning : List.of("", "--offset 20k ")) {
      assertThat(run("decode " + tuning + "@bad.cs16").err())
          .contains(fault, "decode with " + cure);
    }
    assertThat(run("decode " + cure + " -o @copy @bad.cs16").status()).isZero();
    assertThat(folder.resolve("copy")).hasBinaryContent(data);
    assertThat(run("decode " + cure + " @w.cs16").err()).contains("decode without --swap-iq");
  }

  @Test
  void highThroughputFramesAreNamed() throws IOException {
    run("encode --scheme wifi --rate 6 @data @w.cf32");
    assertThat(run("decode @w.cf32").err()).doesNotContain("802.11n");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("w.cf32")));
    IqBuffer samples = new IqBuffer(bytes.limit() / 8);
    SampleFormat.CF32_LE.decode(bytes, 0, samples, 0, samples.length());
    // The two symbols of HT-SIG have their data, but not their pilots, turned by 90 degrees.
    Fft fft = new Fft(64);
    IqBuffer bins = new IqBuffer(64);
    for (int at : new int[] {400, 480}) {
      fft.forward(samples, at + 16, bins, 0);
      for (int k = 0; k < 64; k++) {
        boolean pilot = List.of(7, 21, 43, 57).contains(k);
        float i = bins.i()[k];
        bins.i()[k] = pilot ? i : -bins.q()[k];
        bins.q()[k] = pilot ? bins.q()[k] : i;
      }
      fft.inverse(bins, 0, samples, at + 16);
      samples.copyTo(at + 64, samples, at, 16);
    }
    assertThat(hintFor("cf32", x -> {}, samples)).contains("passed over 1 frame(s) of 802.11n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"\"core:global_index\": 4000000", "\"core:datetime\": \"1970-01-01T00:01:42Z\""})
  void pcapTimesFollowARecordedGap(String resumption) throws IOException {
    wifiSamples();
    Files.move(folder.resolve("w.cf32"), folder.resolve("a.sigmf-data"));
    Files.writeString(
        folder.resolve("a.sigmf-meta"),
        """
        {"global": {"core:datatype": "cf32_le", "core:sample_rate": 2e6}, "captures": [
          {"core:sample_start": 0, "core:datetime": "1970-01-01T00:01:40Z"},
          {"core:sample_start": %d, %s}]}
        """
            .formatted(FRAME_PERIOD, resumption));
    assertThat(run("decode --json --pcap @a.pcap @a").lines())
        .map(frame -> frame.path("start").asInt())
        .containsExactly(0, FRAME_PERIOD, 2 * FRAME_PERIOD);
    ByteBuffer pcap =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("a.pcap")))
            .order(ByteOrder.LITTLE_ENDIAN);
    int second = 24 + 16 + pcap.getInt(24 + 8);
    assertThat(pcap.getInt(24) + 1e-9 * pcap.getInt(28)).isCloseTo(100, within(1e-6));
    assertThat(pcap.getInt(second) + 1e-9 * pcap.getInt(second + 4)).isCloseTo(102, within(1e-6));
    assertThat(pcap.get(second + 16 + 17)).as("1.2 Mb/s in steps of 0.5").isEqualTo((byte) 2);
  }

  private static void fillWithNoise(IqBuffer samples, double limit) {
    Random random = new Random(1);
    for (float[] part : List.of(samples.i(), samples.q())) {
      for (int n = 0; n < part.length; n++) {
        part[n] = (float) Math.max(-limit, Math.min(limit, random.nextGaussian()));
      }
    }
  }

  @Test
  void recordSavesAConfiguredRadio() throws IOException {
    wifiSamples();
    String radio =
        "--set radio.backend=recording --set recording.input=@w.cf32 --set link.frequency=433M";
    assertThat(
            run("record " + radio + " --node relay1 --duration 3ms --format ci8 @heard").status())
        .isZero();
    assertThat(folder.resolve("heard.sigmf-data")).hasSize(2 * 6000);
    assertThat(Files.readString(folder.resolve("heard.sigmf-meta"))).contains("433000000");
    assertThat(run("decode @heard").err()).startsWith("2 good and 0 failed");
  }

  @Test
  void theNodesRunOneAfterAnotherOnRecordings() throws IOException {
    Files.writeString(
        folder.resolve("link.toml"),
        """
        link = { relays = 1, frame_bytes = 200, max_skew = 0 }
        schedule = { warm_up = 0, lead = "1 ms" }
        radio.backend = "recording"
        [recording]
        source.output = "first.cs16"
        relay1 = { input = "first.cs16", output = "second.sigmf" }
        destination.input = "second.sigmf"
        """);
    for (String node :
        List.of("source --send @data", "relay --id 1", "destination --output @copy")) {
      assertThat(run(node + " -c @link.toml").err()).isEmpty();
    }
    assertThat(folder.resolve("copy")).hasBinaryContent(data);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "encode @data @a.cf32 | pass --scheme",
        "encode --scheme ofdm @data @a.cf32 | wifi, sf",
        "encode --scheme sf --id 3 @data @a.cf32 | from 1 to 2",
        "encode --scheme sf --frame-bytes 4096 @data @a.cf32 | 1 to 4095",
        "encode --scheme wifi --frame-bytes 4060 @data @a.cf32 | 1 to 4059",
        "encode --scheme wifi --rate 11 @data @a.cf32 | 54",
        "encode --scheme wifi @none @a.cf32 | no such file",
        "encode --scheme wifi @data @a.wav | cannot write .wav",
        "encode --scheme wifi --force @data @data | both INPUT and OUTPUT",
        "encode --scheme wifi - @data | already exists",
        "decode @none | no such file",
        "decode --format rf32_le @data | real-valued",
        "decode --offset 3M @data | spans only",
        "decode --frequency 1G @data | pass --offset",
        "decode --scheme sf --pcap @a.pcap @data | needs --scheme wifi",
        "decode --json -o - @data | name a file",
        "decode --force -o @data @data | the recording itself",
        "decode --force -o @a --pcap @./a @data | two outputs",
        "record --set radio.backend=zeromq @a | zeromq.destination.receive is not set"
      })
  void badUsageIsRefusedAndWritesNothing(String line, String cure) {
    CommandRun result = run(line);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cure).hasLineCount(1);
    assertThat(folder.toFile().list()).containsExactly("data");
    assertThat(folder.resolve("data")).hasBinaryContent(data);
  }
}
