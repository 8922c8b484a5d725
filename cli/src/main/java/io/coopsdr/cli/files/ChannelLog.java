package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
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
      out.append("frame,start,crc_ok,relay,domain,index,re,im\n").flush();
    }
  }

  @Override
  public void write(DecodedFrame frame, ObjectNode line) throws IOException {
    long start = line.path("start").asLong();
    for (DecodedFrame.Channel channel : frame.channels()) {
      float[] re = channel.gains().i();
      float[] im = channel.gains().q();
      if (json != null) {
        ObjectNode row = line.objectNode().put("version", VERSION).put("frame", frameNumber);
        row.put("start", start).put("crc_ok", frame.crcOk()).put("relay", channel.relay());
        row.put("domain", channel.domain()).put("first_index", channel.firstIndex());
        fill(row.putArray("re"), re);
        fill(row.putArray("im"), im);
        json.write(row);
      } else {
        String prefix =
            frameNumber
                + ","
                + start
                + ","
                + frame.crcOk()
                + ","
                + channel.relay()
                + ","
                + channel.domain()
                + ",";
        for (int n = 0; n < re.length; n++) {
          out.write(prefix + (channel.firstIndex() + n) + "," + re[n] + "," + im[n] + "\n");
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
