package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SDRangel's files and GNU Radio's. */
class RecorderHeadersTest {
  /** As GNU Radio 3.10.5 wrote it for 1000 S/s at 915 MHz, with the length, time and type open. */
  private static final String HEADER =
      "0907020004737472740b00000000000000ab090702000562797465730b%016x"
          + "090702000772785f74696d650c000000020b%016x04%016x090702000463706c78%02x"
          + "0907020004747970650300000005090702000473697a65030000000%d"
          + "090702000772785f7261746504408f400000000000090702000776657273696f6e030000000006"
          + "090702000772785f667265710441cb44e56000000006";

  private static final long START = 1_700_000_000;
  private static final byte[] TWO_SAMPLES = hex("0000003f000080be".repeat(2));

  @TempDir Path folder;

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static byte[] header(int bytes, long seconds, double fraction) {
    return hex(HEADER.formatted(bytes, seconds, Double.doubleToLongBits(fraction), 0, 8));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      out.writeBytes(part);
    }
    return out.toByteArray();
  }

  private Path save(String name, byte[]... parts) throws IOException {
    return Files.write(folder.resolve(name), join(parts));
  }

  /** The second segment follows a tag, which leaves the time stale. The third follows a loss. */
  static byte[] gnuRadioExample() {
    return join(
        header(16, START, 0.25),
        TWO_SAMPLES,
        header(16, START, 0.25),
        TWO_SAMPLES,
        header(16, START, 0.35),
        TWO_SAMPLES,
        header(0, START, 0.352));
  }

  static byte[] sdrIq(int bits, long time, String samples) {
    ByteBuffer header = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(2_000_000).putLong(5_180_000_000L).putLong(time).putInt(bits).putInt(0);
    CRC32 crc = new CRC32();
    crc.update(header.array(), 0, 28);
    return join(header.putInt((int) crc.getValue()).array(), hex(samples));
  }

  @ParameterizedTest
  @CsvSource({
    "a.sdriq, 16, 1700000000, 004000e0",
    "a.dat, 24, 1700000000000, 000040000000e0ff",
  })
  void sdrangel(String name, int bits, long time, String samples) throws IOException {
    Loaded loaded = Loaded.from(save(name, sdrIq(bits, time, samples)));
    assertThat(loaded.values()).containsExactly(0.5f, -0.25f);
    assertThat(loaded.info().sampleRateHz()).isEqualTo(2e6);
    assertThat(loaded.info().centreHz()).isEqualTo(5.18e9);
    assertThat(loaded.info().startTime()).isEqualTo(Instant.ofEpochSecond(START));
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void aDamagedSdrangelHeaderIsNamed() throws IOException {
    byte[] file = sdrIq(16, 0, "004000e0");
    file[1]++;
    assertThat(Loaded.from(save("a.sdriq", file)).warnings())
        .singleElement()
        .asString()
        .contains("CRC");
    file[20]++;
    assertThatThrownBy(() -> Loaded.from(save("a.sdriq", file)))
        .hasMessageContaining("neither 16 nor 24");
  }

  @Test
  void gnuRadioSegmentsAreJoinedWithTheirLosses() throws IOException {
    Loaded loaded = Loaded.from(save("a.cf32", gnuRadioExample()));
    assertThat(loaded.indexes()).containsExactly(0L, 1L, 2L, 3L, 100L, 101L);
    assertThat(loaded.values()).hasSize(12).containsOnly(0.5f, -0.25f);
    assertThat(loaded.info())
        .isEqualTo(
            new RecordingInfo(
                SampleFormat.CF32_LE, 1e3, 915e6, Instant.ofEpochSecond(START, 250_000_000)));
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void detachedHeadersAreFoundFromEitherFile() throws IOException {
    Path headers = save("a.dat.hdr", header(16, START, 0), header(16, START, 0.01));
    Path samples = save("a.dat", TWO_SAMPLES, TWO_SAMPLES);
    assertThat(Loaded.from(samples).indexes()).containsExactly(0L, 1L, 10L, 11L);
    assertThat(Loaded.from(headers)).isEqualTo(Loaded.from(samples));
  }

  /** After a decimator the sink's own clock runs too fast, which is no loss. */
  @Test
  void anUnstampedStreamLosesNothing() throws IOException {
    Path file = save("a.dat", header(16, 0, 0), TWO_SAMPLES, header(16, 0, 0.004), TWO_SAMPLES);
    assertThat(Loaded.from(file).indexes()).containsExactly(0L, 1L, 2L, 3L);
  }

  @Test
  void anInterruptedRecordingIsReadToItsEnd() throws IOException {
    Loaded loaded =
        Loaded.from(save("a.dat", header(16, 0, 0), TWO_SAMPLES, header(0, 0, 0.002), TWO_SAMPLES));
    assertThat(loaded.indexes()).hasSize(4);
    assertThat(loaded.warnings()).singleElement().asString().contains("interrupted");
  }

  @Test
  void aRealStreamIsRefused() {
    assertThatThrownBy(
            () -> Loaded.from(save("a.dat", hex(HEADER.formatted(16, 0, 0, 1, 4)), TWO_SAMPLES)))
        .hasMessageContaining("real-valued");
  }
}
