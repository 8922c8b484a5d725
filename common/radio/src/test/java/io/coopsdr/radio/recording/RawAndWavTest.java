package io.coopsdr.radio.recording;

import static io.coopsdr.radio.recording.Wavs.chunk;
import static io.coopsdr.radio.recording.Wavs.format;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawAndWavTest {
  @TempDir Path folder;

  private Path save(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  @ParameterizedTest
  @CsvSource({
    "cfile, 0000003f000080be, 0.5, -0.25",
    "cf32_be, 3f000000be800000, 0.5, -0.25",
    "cf64, 000000000000e03f000000000000d0bf, 0.5, -0.25",
    "ci32_be, 40000000e0000000, 0.5, -0.25",
    "cu32_le, 000000c000000060, 0.5, -0.25",
    "SC16, 004000e0, 0.5, -0.25",
    "ci16_be, 4000e000, 0.5, -0.25",
    "cu16_le, ffff0000, 0.99998474, -0.99998474",
    "cs8, 40e0, 0.5, -0.25",
    "complex, 0000003f000080be, 0.5, -0.25",
    "complex16s, 40e0, 0.5, -0.25",
    "complex16u, ff00, 0.99609375, -0.99609375",
    "complex32s, 004000e0, 0.5, -0.25",
    "complex32u, ffff0000, 0.99998474, -0.99998474",
    "cu8, ff00, 0.99609375, -0.99609375"
  })
  void eachTypeReadsAndWritesItsBytes(String type, String bytes, float i, float q)
      throws IOException {
    assertThat(Loaded.from(save("a." + type, hex(bytes))).values()).containsExactly(i, q);
    ByteBuffer written = ByteBuffer.allocate(bytes.length() / 2);
    SampleFormat.parse(type).encode(new IqBuffer(new float[] {i}, new float[] {q}), 0, 1, written);
    assertThat(written.array()).isEqualTo(hex(bytes));
  }

  @Test
  void namesAndSideFilesGiveRateAndFrequency() throws IOException {
    assertThat(
            Loaded.from(save("gqrx_20240102_030405_433920000_1800000_fc.raw", new byte[8])).info())
        .isEqualTo(
            new RecordingInfo(
                SampleFormat.CF32_LE, 1.8e6, 433.92e6, Instant.parse("2024-01-02T03:04:05Z")));
    Files.writeString(
        folder.resolve("BBD.TXT"),
        "sample_rate=500000\r\nx=1\r\ncenter_frequency=\"915000000\" # ISM\r\n");
    assertThat(Loaded.from(save("BBD.C16", new byte[8])).info())
        .isEqualTo(new RecordingInfo(SampleFormat.parse("ci16_le"), 5e5, 915e6, null));
    assertThat(Loaded.from(save("bench_2.4GHz_8Msps.cs8", new byte[8])).info())
        .isEqualTo(new RecordingInfo(SampleFormat.parse("ci8"), 8e6, 2.4e9, null));
  }

  @ParameterizedTest
  @CsvSource({
    "g001_433.92M_250k.cu8, 250e3, 433.92e6",
    "g012_868.3M_1024k.cs16, 1024e3, 868.3e6",
    "door_915M_2500K.cf32, 2500e3, 915e6",
    "door_433.92MHz_250k.cs16, 250e3, 433.92e6",
    "door_250k.cu8, 250e3, ",
    "first_100k.cf32, , ",
    "wifi_20M_first_100k.cf32, , ",
    "ag_54M_len14.cf32, , "
  })
  void rtl433NamesGiveRateAndFrequency(String name, Double rateHz, Double centreHz)
      throws IOException {
    RecordingInfo info = Loaded.from(save(name, new byte[8])).info();
    assertThat(info.sampleRateHz()).isEqualTo(rateHz);
    assertThat(info.centreHz()).isEqualTo(centreHz);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ci16_le", "ci8", "cu8", "cf64_le", "cf32_be"})
  void aNameWithoutATypeIsRefusedWithTheLikelyOne(String type) throws IOException {
    for (double level : new double[] {0.02, 0.2}) {
      Path file = save("capture.dat", noise(type, level));
      assertThatThrownBy(() -> Loaded.from(file)).hasMessageEndingWith("--format " + type);
      assertThat(Loaded.from(file, new ReadOptions(type, null, null, List.of(), false)).indexes())
          .hasSize(2000);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-15, 1e-6, 0.2, 3e4, 1e12, Double.NaN})
  void floatsOfAnyScaleAreTheDefault(double level) throws IOException {
    assertThat(Loaded.from(save("capture.bin", noise("cf32_le", level))).indexes()).hasSize(2000);
  }

  private static byte[] noise(String type, double level) {
    Random random = new Random(1);
    IqBuffer samples = new IqBuffer(2000);
    for (int n = 500; n < samples.length(); n++) {
      samples.i()[n] = (float) (level * random.nextGaussian());
      samples.q()[n] = (float) (level * random.nextGaussian());
    }
    ByteBuffer bytes = ByteBuffer.allocate(2000 * SampleFormat.parse(type).bytesPerSample());
    SampleFormat.parse(type).encode(samples, 0, 2000, bytes);
    return bytes.array();
  }

  @Test
  void aCutSampleIsDroppedWithAWarning() throws IOException {
    Loaded loaded = Loaded.from(save("a.cs16", hex("004000e000")));
    assertThat(loaded.values()).containsExactly(0.5f, -0.25f);
    assertThat(loaded.warnings()).singleElement().asString().contains("truncated");
  }

  @Test
  void numpyArraysAreRead() throws IOException {
    String header = "{'descr': '<c8', 'fortran_order': False, 'shape': (1,), }\n";
    String start = "\u0093NUMPY\1\0" + (char) header.length() + "\0";
    String samples = new String(hex("0000003f000080be"), StandardCharsets.ISO_8859_1);
    Path complex = save("c.npy", (start + header + samples).getBytes(StandardCharsets.ISO_8859_1));
    assertThat(Loaded.from(complex).values()).containsExactly(0.5f, -0.25f);
    Path real =
        save(
            "r.npy",
            (start + header.replace("<c8", "<f8") + samples).getBytes(StandardCharsets.ISO_8859_1));
    assertThatThrownBy(() -> Loaded.from(real)).hasMessageContaining("real-valued");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 8, c060",
    "1, 16, 004000e0",
    "1, 24, 0000400000e0",
    "1, 32, 00000040000000e0",
    "3, 32, 0000003f000080be"
  })
  void wavSamplesOfEachWidth(int tag, int bits, String bytes) throws IOException {
    byte[] wav =
        Wavs.file(
            "RIFF",
            chunk("JUNK", "010203"),
            format(tag, 2, bits),
            chunk("data", bytes),
            chunk("LIST", "0000"));
    Loaded loaded = Loaded.from(save("SDRSharp_20240102_030405Z_915000kHz_IQ.wav", wav));
    assertThat(loaded.values()).containsExactly(0.5f, -0.25f);
    assertThat(loaded.info().sampleRateHz()).isEqualTo(2e6);
    assertThat(loaded.info().centreHz()).isEqualTo(915e6);
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void everyDataChunkIsRead() throws IOException {
    byte[] stamp = chunk("kiwi", "00".repeat(10));
    byte[] wav =
        Wavs.file(
            "RIFF",
            format(1, 2, 16),
            stamp,
            chunk("data", "004000e0"),
            stamp,
            chunk("data", "00e00040"));
    assertThat(Loaded.from(save("a.wav", wav)).values())
        .containsExactly(0.5f, -0.25f, -0.25f, 0.5f);
  }

  @Test
  void rf64TakesItsLengthFromDs64() throws IOException {
    byte[] sizes = chunk("ds64", "00".repeat(8) + "04" + "00".repeat(19));
    byte[] wav =
        Wavs.file(
            "RF64", sizes, format(1, 2, 16), chunk("data", -1, "004000e0"), chunk("LIST", "0000"));
    assertThat(Loaded.from(save("a.wav", wav)).values()).containsExactly(0.5f, -0.25f);
  }

  @ParameterizedTest
  @CsvSource({"0, understates", "8, understates", "4000, truncated"})
  void aWrongLengthFallsBackOnTheFile(int statedSize, String warning) throws IOException {
    byte[] wav =
        Wavs.file("RIFF", format(1, 2, 16), chunk("data", statedSize, "004000e0".repeat(5)));
    Loaded loaded = Loaded.from(save("a.wav", wav));
    assertThat(loaded.indexes()).hasSize(5);
    assertThat(loaded.warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 16, real-valued", "1, 6, 16, 6 channels", "85, 2, 0, format 85"})
  void otherWavsAreRefused(int tag, int channels, int bits, String reason) throws IOException {
    Path file =
        save("a.wav", Wavs.file("RIFF", format(tag, channels, bits), chunk("data", "0000")));
    assertThatThrownBy(() -> Loaded.from(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
