package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.diagnosis.internal.RelayedWaveform;
import io.coopsdr.diagnosis.internal.WifiWaveform;
import java.io.PrintWriter;

/** Prints a line for each frame, for people to read. */
final class FrameTable implements FrameWriter {
  private final PrintWriter out;

  FrameTable(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void write(DecodedFrame frame, ObjectNode line) {
    // String.format would take longer than decoding a short frame.
    StringBuilder text = new StringBuilder("sample ");
    append(text, line.path("start"), 10).append(frame.crcOk() ? "  CRC ok    " : "  CRC FAILED");
    append(text, line.path("length"), 6).append(" bytes  SNR");
    append(text, line.path("snr_db"), 6).append(" dB");
    if (line.has(WifiWaveform.RATE_FIELD)) {
      append(text, line.path(WifiWaveform.RATE_FIELD), 4).append(" Mb/s  offset ");
      text.append(line.path("cfo_hz").asLong()).append(" Hz");
    }
    if (line.path(RelayedWaveform.MODE_FIELD).asInt() > 0) {
      append(text.append("  mode"), line.path(RelayedWaveform.MODE_FIELD), 3);
    }
    for (JsonNode relay : line.path("relays")) {
      text.append("  relay ").append(relay.path("id").asInt()).append(": ");
      text.append(relay.path("snr_db").asText()).append(" dB, ");
      text.append(relay.path("delay_samples").asText()).append(" samples, ");
      text.append(relay.path("cfo_hz").asLong()).append(" Hz");
    }
    out.println(text);
  }

  private static StringBuilder append(StringBuilder text, JsonNode number, int width) {
    String digits = number.asText();
    return text.append(" ".repeat(Math.max(0, width - digits.length()))).append(digits);
  }
}
