package io.coopsdr.radio.recording;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * Writes SigMF metadata. Annotations go straight to the stream, so their number costs no memory.
 * One thread may report gaps while another annotates.
 */
final class SigmfWriter {
  static final String EXTENSION = "coopsdr";
  static final String LINK_KEY = EXTENSION + ":link";

  private static final String EXTENSION_VERSION = "1.0.0";
  private static final String SIGMF_VERSION = "1.2.0";

  private record Capture(long fileSample, long streamSample) {}

  private final JsonGenerator json;
  private final RecordingInfo info;
  private final List<Capture> captures = new ArrayList<>(List.of(new Capture(0, 0)));
  private long lastAnnotationStart;

  /** Starts the metadata of a recording. It is valid JSON once {@link #finish} has run. */
  SigmfWriter(OutputStream out, RecordingInfo info, int channels) throws IOException {
    this.info = info;
    json = new JsonFactory(new ObjectMapper()).createGenerator(out).useDefaultPrettyPrinter();
    json.writeStartObject();
    json.writeObjectFieldStart("global");
    json.writeStringField("core:datatype", info.format().toString());
    json.writeStringField("core:version", SIGMF_VERSION);
    if (info.sampleRateHz() != null) {
      writeHertz("core:sample_rate", info.sampleRateHz());
    }
    if (channels > 1) {
      json.writeNumberField("core:num_channels", channels);
    }
    json.writeStringField("core:recorder", "coopsdr");
    json.writeArrayFieldStart("core:extensions");
    json.writeStartObject();
    json.writeStringField("name", EXTENSION);
    json.writeStringField("version", EXTENSION_VERSION);
    json.writeBooleanField("optional", true);
    json.writeEndObject();
    json.writeEndArray();
    json.writeObjectField(LINK_KEY, new TreeMap<>(info.link()));
    json.writeEndObject();
    json.writeArrayFieldStart("annotations");
  }

  private void writeHertz(String key, double value) throws IOException {
    if (value == Math.rint(value)) {
      json.writeNumberField(key, (long) value);
    } else {
      json.writeNumberField(key, value);
    }
  }

  /** SigMF demands rising starts that are not negative, so a start may be moved up. */
  void annotate(long startSample, long endSample, String label, JsonNode details)
      throws IOException {
    lastAnnotationStart = Math.max(lastAnnotationStart, startSample);
    json.writeStartObject();
    json.writeNumberField("core:sample_start", lastAnnotationStart);
    json.writeNumberField("core:sample_count", Math.max(0, endSample - lastAnnotationStart));
    json.writeStringField("core:label", label);
    for (Map.Entry<String, JsonNode> field : details.properties()) {
      json.writeObjectField(EXTENSION + ":" + field.getKey(), field.getValue());
    }
    json.writeEndObject();
  }

  /**
   * Notes that the file's sample {@code fileSample} follows a loss, and its index in the stream.
   */
  void resumeAt(long fileSample, long streamSample) throws IOException {
    if (captures.size() == SigmfMetadata.MAX_CAPTURES) {
      throw new IOException(
          "the stream lost samples over " + captures.size() + " times; lower the rate");
    }
    if (fileSample == 0) {
      captures.clear();
    }
    captures.add(new Capture(fileSample, streamSample));
  }

  /** Ends the metadata and flushes the stream, which stays open. */
  void finish() throws IOException {
    json.writeEndArray();
    json.writeArrayFieldStart("captures");
    for (Capture capture : captures) {
      json.writeStartObject();
      json.writeNumberField("core:sample_start", capture.fileSample());
      json.writeNumberField("core:global_index", capture.streamSample());
      if (info.centreHz() != null) {
        writeHertz("core:frequency", info.centreHz());
      }
      if (info.startTime() != null && capture.fileSample() == 0) {
        json.writeStringField("core:datetime", info.startTime().toString());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }

  /** Packs a finished pair as the archive {@code name}, in the layout that every version reads. */
  static void pack(OutputName name, FileChannel metadata, FileChannel data, OutputStream out)
      throws IOException {
    TarArchiveOutputStream tar = new TarArchiveOutputStream(out, "UTF-8");
    tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    String stem = FileNames.stem(name.file());
    add(tar, stem + "/" + stem + "." + SigmfDataset.META, metadata);
    add(tar, stem + "/" + stem + "." + SigmfDataset.DATA, data);
    tar.finish();
    tar.flush();
  }

  private static void add(TarArchiveOutputStream tar, String name, FileChannel content)
      throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry(name);
    entry.setSize(content.size());
    tar.putArchiveEntry(entry);
    Channels.newInputStream(content.position(0)).transferTo(tar);
    tar.closeArchiveEntry();
  }
}
