package io.coopsdr.radio.recording;

import static io.coopsdr.radio.recording.SigmfCapture.MAX_INDEX;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.BinaryReader.Extent;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@code .sigmf-meta} file that say how to read its samples. The file is parsed as a
 * stream and annotations are passed over, so their number costs no memory.
 */
final class SigmfMetadata {
  static final int MAX_CAPTURES = 1_000_000;
  private static final int MAX_CHANNELS = 1024;
  private static final int MAX_DEPTH = 64;
  private static final int MAX_TEXT_LENGTH = 65_536;

  private static final int MAX_LINK_SETTINGS = 64;

  private static final Set<String> USED_KEYS =
      Set.of(
          "core:datatype",
          "core:version",
          "core:sample_rate",
          "core:num_channels",
          "core:offset",
          "core:sha512",
          "core:dataset",
          "core:metadata_only",
          "core:trailing_bytes",
          "core:sample_start",
          "core:global_index",
          "core:header_bytes",
          "core:frequency",
          "core:datetime",
          "name",
          "version",
          "optional");

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes NaN in annotations.
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_TEXT_LENGTH)
                  .build())
          .build();

  private final List<SigmfCapture> captures = new ArrayList<>();
  private Map<String, String> global = Map.of();
  private Map<String, String> firstCapture = Map.of();
  private final Map<String, String> link = new HashMap<>();
  private boolean linkIsReadable;
  private boolean retuned;

  SigmfMetadata(InputStream in) throws IOException {
    try (JsonParser json = JSON.createParser(TextLines.decode(in))) {
      json.nextToken();
      expect(json, JsonToken.START_OBJECT, "the file");
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        json.nextToken();
        switch (key) {
          case "global" -> global = readObject(json, key);
          case "captures" -> readArray(json, key, this::addCapture);
          default -> json.skipChildren();
        }
      }
    } catch (StreamConstraintsException e) {
      throw invalid(
          "it nests more than "
              + MAX_DEPTH
              + " deep or has a value over "
              + MAX_TEXT_LENGTH
              + " characters");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw invalid(
          "it is not JSON"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
    }
    if (!global.getOrDefault("core:version", "1.").matches("(?s)v?[01](\\..*)?")) {
      throw new BadInputException(
          "this is SigMF " + global.get("core:version") + "; convert it to version 1");
    }
    if ("true".equals(global.get("core:metadata_only"))) {
      throw new BadInputException(
          "the metadata is marked core:metadata_only, so it comes without samples; get the dataset");
    }
  }

  private Map<String, String> readObject(JsonParser json, String what) throws IOException {
    expect(json, JsonToken.START_OBJECT, what);
    Map<String, String> values = new HashMap<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      JsonToken value = json.nextToken();
      if (key.equals("core:extensions") && value == JsonToken.START_ARRAY) {
        readArray(json, key, this::checkExtension);
      } else if (key.equals(SigmfWriter.LINK_KEY) && value == JsonToken.START_OBJECT) {
        readLink(json);
      } else if (USED_KEYS.contains(key) && value != JsonToken.VALUE_NULL) {
        values.put(key, json.getText().strip());
      }
      json.skipChildren();
    }
    return values;
  }

  private void readArray(JsonParser json, String what, Consumer<Map<String, String>> each)
      throws IOException {
    expect(json, JsonToken.START_ARRAY, what);
    while (json.nextToken() != JsonToken.END_ARRAY) {
      each.accept(readObject(json, "each entry of " + what));
    }
  }

  private void readLink(JsonParser json) throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      if (json.nextToken().isScalarValue() && link.size() < MAX_LINK_SETTINGS) {
        link.put(key, json.getText());
      }
      json.skipChildren();
    }
  }

  private static void expect(JsonParser json, JsonToken token, String what) {
    if (json.currentToken() != token) {
      throw invalid(
          what + " must be a JSON " + (token == JsonToken.START_ARRAY ? "array" : "object"));
    }
  }

  private void checkExtension(Map<String, String> extension) {
    String name = extension.getOrDefault("name", "");
    if (name.equals(SigmfWriter.EXTENSION)
        && extension.getOrDefault("version", "").startsWith("1.")) {
      linkIsReadable = true;
    } else if ("false".equals(extension.get("optional"))) {
      throw new BadInputException(
          "the recording requires the SigMF extension '"
              + name
              + "', which is not supported; mark it optional if the samples are plain I and Q");
    }
  }

  private void addCapture(Map<String, String> fields) {
    if (captures.size() == MAX_CAPTURES) {
      throw new BadInputException("the recording has over " + MAX_CAPTURES + " captures; split it");
    }
    long start = whole(fields, "core:sample_start", 0, MAX_INDEX);
    if (captures.isEmpty()) {
      firstCapture = fields;
    } else if (start < captures.get(captures.size() - 1).start()) {
      throw invalid("the captures are not sorted by core:sample_start");
    }
    Double centreHz = number(fields, "core:frequency");
    retuned |= centreHz != null && !centreHz.equals(number(firstCapture, "core:frequency"));
    captures.add(
        new SigmfCapture(
            start,
            whole(fields, "core:global_index", -1, Long.MAX_VALUE),
            whole(fields, "core:header_bytes", 0, Integer.MAX_VALUE),
            time(fields)));
  }

  private static @Nullable Instant time(Map<String, String> capture) {
    String datetime = capture.get("core:datetime");
    try {
      return datetime == null
          ? null
          :
          // Python and strftime put a space before the time, and no colon in the offset.
          Instant.parse(datetime.replace(' ', 'T').replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"));
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The description, with {@code override} in place of the stated type if it is given. */
  RecordingInfo info(@Nullable SampleFormat override, Consumer<String> warnings) {
    String datatype = global.get("core:datatype");
    if (hasRealPairs()) {
      datatype = "c" + String.valueOf(datatype).substring(1);
    }
    if (override == null && datatype == null) {
      throw new BadInputException(
          "the SigMF metadata has no core:datatype; add it, or pass --format");
    }
    SampleFormat format =
        override != null ? override : SampleFormat.parse(String.valueOf(datatype));
    Double rateHz = number(global, "core:sample_rate");
    if (rateHz != null && rateHz <= 0) {
      throw invalid("core:sample_rate is " + rateHz + " but must be positive");
    }
    if (retuned) {
      warnings.accept("the centre frequency changes between captures; the first one is used");
    }
    String datetime = firstCapture.get("core:datetime");
    Instant start = time(firstCapture);
    if (datetime != null && start == null) {
      warnings.accept("core:datetime '" + datetime + "' is not an RFC 3339 time and is ignored");
    }
    return new RecordingInfo(
        format,
        rateHz,
        number(firstCapture, "core:frequency"),
        start,
        linkIsReadable ? Map.copyOf(link) : Map.of());
  }

  /** The number of complex channels. */
  int channels() {
    return hasRealPairs() ? 1 : statedChannels();
  }

  /** Whether I and Q are two real channels, as in a stereo WAV file that was converted. */
  private boolean hasRealPairs() {
    return statedChannels() == 2 && global.getOrDefault("core:datatype", "").matches("(?is)r.*");
  }

  private int statedChannels() {
    return (int) Math.max(1, whole(global, "core:num_channels", 1, MAX_CHANNELS));
  }

  @Nullable String sha512() {
    return global.get("core:sha512");
  }

  /** The name of a non-conforming dataset, which lies beside the metadata. */
  @Nullable String dataset() {
    String name = global.get("core:dataset");
    if (name != null && !name.matches("[^/\\\\:\\p{Cntrl}]+")) {
      throw invalid("core:dataset must be a bare file name, without a folder");
    }
    return name;
  }

  /** Where the samples lie in a dataset of {@code dataBytes}, at {@code stride} bytes a sample. */
  List<Extent> extents(long dataBytes, int stride, TimeMarks times, Consumer<String> warnings) {
    long offset = whole(global, "core:offset", 0, Long.MAX_VALUE);
    long trailing = whole(global, "core:trailing_bytes", 0, MAX_INDEX);
    return SigmfCapture.extents(captures, offset, dataBytes - trailing, stride, times, warnings);
  }

  private static @Nullable Double number(Map<String, String> fields, String key) {
    String text = fields.get(key);
    if (text == null) {
      return null;
    }
    if (!text.matches("-?\\d{1,30}(\\.\\d{0,60})?([eE][-+]?\\d{1,2})?")) {
      throw invalid(key + " is '" + text + "' but must be a number");
    }
    return Double.valueOf(text);
  }

  private static long whole(Map<String, String> fields, String key, long absent, long max) {
    if (number(fields, key) == null) {
      return absent;
    }
    BigDecimal value = new BigDecimal(fields.get(key));
    if (value.signum() < 0
        || value.compareTo(BigDecimal.valueOf(max)) > 0
        || value.stripTrailingZeros().scale() > 0) {
      throw invalid(key + " is " + value + " but must be whole, from 0 to " + max);
    }
    return value.longValue();
  }

  private static BadInputException invalid(String reason) {
    return new BadInputException("the SigMF metadata needs mending: " + reason);
  }
}
