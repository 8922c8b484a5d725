package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PcapWriterTest {
  /** The length and the mask of fields; then the flags, rate, channel and signal. */
  @ParameterizedTest
  @CsvSource({
    "20e6, 5180e6, 17000f100000, 10183c14400014",
    "10e6, 5890e6, 17000f100000, 100c0217404014",
    "5e6, , 17000f100000, 10060000408014",
    "2e6, , 130007100000, 100214",
    "250e3, , 120003100000, 1014",
    "250e3, 915e6, 17000b100000, 10009303400014"
  })
  void theRateIsTheOneOnTheAir(double sampleRateHz, Double centreHz, String start, String fields)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new PcapWriter(out, null, centreHz, sampleRateHz).write(0, new byte[0], true, 12, 20);
    assertThat(HexFormat.of().formatHex(out.toByteArray(), 24 + 16, out.size()))
        .isEqualTo("0000" + start + "00".repeat(8) + fields);
  }
}
