package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.lab.internal.Csv;
import io.coopsdr.lab.internal.MatTable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes channel estimates: a CSV row for each gain, or a JSON line or MAT row for each
 * transmitter.
 */
final class ChannelLog implements FrameWriter {
  private static final int VERSION = 1;

  private final OutputStream stream;
  private final Writer out;
  private final @Nullable MatTable mat;
  private final @Nullable JsonLineWriter json;
  private long frameNumber;

  ChannelLog(OutputStream stream, Path file) throws IOException {
    this.stream = stream;
    String name = file.toString().toLowerCase(Locale.ROOT);
    mat = name.endsWith(".mat") ? new MatTable() : null;
    out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    json = name.matches(".*\\.(nd)?jsonl?") ? new JsonLineWriter(out) : null;
    if (json == null && mat == null) {
      out.append(
              Csv.line(
                  "frame",
                  "start",
                  "crc_ok",
                  "relay",
                  "domain",
                  "index",
                  "re",
                  "im",
                  "sequence",
                  "snr_db"))
          .flush();
    }
  }

  @Override
  public void write(DecodedFrame frame, ObjectNode line) throws IOException {
    long start = line.path("start").asLong();
    for (DecodedFrame.Channel channel : frame.channels()) {
      float[] re = channel.gains().i();
      float[] im = channel.gains().q();
      double snrDb = DecodedFrame.rounded(channel.snrDb(), 2);
      ObjectNode row = line.objectNode().put("version", VERSION).put("frame", frameNumber);
      row.put("start", start).put("crc_ok", frame.crcOk()).put("relay", channel.relay());
      row.put("domain", channel.domain()).put("first_index", channel.firstIndex());
      row.put("sequence", frame.sequence()).put("snr_db", snrDb);
      if (mat != null) {
        mat.add(row.without("version"), "gains", re, im);
      } else if (json != null) {
        fill(row.putArray("re"), re);
        fill(row.putArray("im"), im);
        json.write(row);
      } else {
        for (int n = 0; n < re.length; n++) {
          int index = channel.firstIndex() + n;
          out.write(
              Csv.line(
                  frameNumber,
                  start,
                  frame.crcOk(),
                  channel.relay(),
                  channel.domain(),
                  index,
                  re[n],
                  im[n],
                  frame.sequence(),
                  snrDb));
        }
        out.flush();
      }
    }
    frameNumber++;
  }

  @Override
  public void finish() throws IOException {
    if (mat != null) {
      MatTable.write(Map.of("channels", mat), stream);
    }
  }

  private static void fill(ArrayNode array, float[] values) {
    for (float value : values) {
      array.add(value);
    }
  }
}
