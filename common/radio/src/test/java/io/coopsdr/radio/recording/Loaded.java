package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A whole recording in memory: I and Q interleaved, and each sample's index in the stream. */
record Loaded(RecordingInfo info, List<Float> values, List<Long> indexes, List<String> warnings) {
  static Loaded from(Path file) throws IOException {
    return from(file, ReadOptions.NONE);
  }

  static Loaded from(Path file, ReadOptions options) throws IOException {
    List<String> warnings = new ArrayList<>();
    try (Recording recording = Recording.open(file, options, warnings::add)) {
      Loaded loaded = new Loaded(recording.info(), new ArrayList<>(), new ArrayList<>(), warnings);
      RxBlock block = new RxBlock(7);
      while (recording.read(block)) {
        for (int n = 0; n < block.count(); n++) {
          loaded.values.add(block.samples().i()[n]);
          loaded.values.add(block.samples().q()[n]);
          loaded.indexes.add(block.firstSample() + n);
        }
      }
      return loaded;
    }
  }
}
