package io.coopsdr.cli.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;

/** Writes JSON objects one to a line, without the start-up time of an object mapper. */
final class JsonLineWriter {
  private final JsonGenerator json;

  JsonLineWriter(Writer out) throws IOException {
    json = new JsonFactory().setRootValueSeparator(null).createGenerator(out);
  }

  /** Writes and flushes a line. */
  void write(JsonNode line) throws IOException {
    try (JsonParser tokens = line.traverse()) {
      tokens.nextToken();
      json.copyCurrentStructure(tokens);
    }
    json.writeRaw('\n');
    json.flush();
  }
}
