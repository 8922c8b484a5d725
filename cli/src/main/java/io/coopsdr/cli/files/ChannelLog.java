package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.lab.internal.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes channel estimates: a CSV row for each gain, or a JSON line for each transmitter. */
final class ChannelLog implements FrameWriter {
  private static final int VERSION = 1;

  private final Writer out;
  private final @Nullable JsonLineWriter json;
  private long frameNumber;

  ChannelLog(OutputStream stream, boolean asJson) throws IOException {
    out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    json = asJson ? new JsonLineWriter(out) : null;
    if (!asJson) {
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
      if (json != null) {
        ObjectNode row = line.objectNode().put("version", VERSION).put("frame", frameNumber);
        row.put("start", start).put("crc_ok", frame.crcOk()).put("relay", channel.relay());
        row.put("domain", channel.domain()).put("first_index", channel.firstIndex());
        row.put("sequence", frame.sequence()).put("snr_db", snrDb);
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

  private static void fill(ArrayNode array, float[] values) {
    for (float value : values) {
      array.add(value);
    }
  }
}
